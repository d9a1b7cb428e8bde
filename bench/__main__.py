"""Time Escalier beside the peers that are installed, and check that the answers agree.

Tables go to standard output as Markdown, and each result to standard error as it comes. A ratio
is the peer's figure over Escalier's. The exit status is 1 if Escalier fails or an answer differs.
"""

import argparse
import compileall
import os
import pkgutil
import platform
import re
import sys
from fnmatch import fnmatch
from importlib import import_module
from pathlib import Path

import escalier as es
from bench import jobs, peers, tables
from bench.contenders import ESCALIER
from bench.measure import measure
from escalier.settings import SIMD_LEVELS

JOBS = [module.name for module in pkgutil.iter_modules(jobs.__path__)]


def parse_options(words):
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    add = parser.add_argument
    many = {"nargs": "+", "action": "extend"}
    add("--job", choices=JOBS, help="only these jobs", **many)
    add("--group", metavar="PATTERN", help="only these groups, such as Q or 'GF*'", **many)
    add("--name", metavar="PATTERN", help="only these instances, such as 'katsura-*'", **many)
    add("--peer", choices=[*peers.NAMES, "none"], help="only these peers", **many)
    add("--input", type=Path, metavar="PATH", help="more msolve files, or folders of them", **many)
    add("--list", action="store_true", help="list the instances and stop")
    add("--runs", type=int, default=3, help="runs of each program (default: 3)")
    add("--limit", type=float, default=60, help="seconds that a run may take (default: 60)")
    add("--threads", type=int, default=1, help="for all that can use them (default: 1)")
    add("--simd", choices=SIMD_LEVELS, help="the widest instruction set that Escalier uses")
    add("--cpu", action="store_true", help="count processor time, as on a busy machine")
    for name in peers.MOVABLE:
        what = f"a Python that has {name}" if name in peers.PYTHON_PACKAGES else "the program"
        add(f"--{name.lower()}", metavar="PATH", help=f"{what} (or set BENCH_{name.upper()})")
    options = parser.parse_args(words)
    if min(options.runs, options.limit, options.threads) <= 0:
        parser.error("--runs, --limit and --threads must be positive")

    found = {name: peers.find(name, vars(options).get(name.lower())) for name in peers.NAMES}
    wanted = [name for name in found if not options.peer or name in options.peer]
    options.peers = {name: found[name] for name in wanted if found[name]}
    if options.peer and (missing := set(wanted) - set(options.peers)):
        parser.error(f"cannot find {', '.join(sorted(missing))}; give the path, as --help says")
    options.inputs = []
    for path in options.input or ():
        if not path.exists():
            parser.error(f"there is no file or folder {path}")
        options.inputs += sorted(path.glob("*.ms")) if path.is_dir() else [path]
    return options


def selected_groups(options):
    """The cases that pass the filters, by job and group."""
    groups = {}
    for job in options.job or JOBS:
        for case in import_module(f"bench.jobs.{job}").cases(options):
            asked_for = options.list or options.group or case.name in (options.name or ())
            matches = _matches(case.group, options.group) and _matches(case.name, options.name)
            if matches and (asked_for or not case.optional):
                groups.setdefault(f"{job}: {case.group}", []).append(case)
    return groups


def _matches(text, patterns):
    return not patterns or any(fnmatch(text.lower(), pattern.lower()) for pattern in patterns)


def conditions(options):
    information = Path("/proc/cpuinfo")
    model = information.exists() and re.search(r"model name\s*: (.*)", information.read_text())
    return (
        f"Escalier {es.__version__} on {model[1] if model else platform.machine()} "
        f"({os.cpu_count()} cores), Python {platform.python_version()}. "
        f"Threads: {options.threads}. SIMD: {options.simd or 'widest'}. "
        f"Median {'processor' if options.cpu else 'wall'} time of {options.runs} runs. "
        f"Peers found: {', '.join(options.peers) or 'none'}."
    )


def run_group(title, cases, options):
    """Measure and print a group. Return whether all went well for Escalier."""
    rows = {}
    try:
        for case in cases:
            rows[case.name] = results = measure(case, options)
            print(tables.summary(f"{title}: {case.name}", results, options.limit), file=sys.stderr)
    finally:
        if rows:
            print(f"\n### {title}\n\n{tables.table(rows, options.limit)}\n", flush=True)
    return not any(
        results[ESCALIER].failure or any(result.agrees is False for result in results.values())
        for results in rows.values()
    )


def main(words=None):
    options = parse_options(words)
    groups = selected_groups(options)
    if not groups:
        raise SystemExit("bench: no instance passes the filters; see --list")
    if options.list:
        for title, cases in groups.items():
            print(f"{title}: {', '.join(case.name for case in cases)}")
        return 0
    compileall.compile_dir(Path(es.__file__).parent, quiet=2)  # as in any installed package
    print(conditions(options), flush=True)
    try:
        outcomes = [run_group(title, cases, options) for title, cases in groups.items()]
    except KeyboardInterrupt:
        return 130
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
