import json
import os
import signal
import subprocess
import sys
import warnings

import gmpy2
import pytest

import escalier as es
from escalier.cli import commands
from escalier.cli.report import Report
from escalier.settings import current

COMMAND = [sys.executable, "-c", "from escalier.cli import run; raise SystemExit(run())"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and pipes")


@pytest.fixture
def run_instead(command, monkeypatch):
    """Runs a function as if it were a command."""

    def run(function, *flags):
        monkeypatch.setattr(commands.load("groebner"), "run", function)
        return command("groebner", *flags)

    return run


def report(**keys):
    return Report(es.Ring("x"), proved=False, keys=keys, lines=["text", b"bytes"])


def test_help_lists_every_command_and_each_has_its_own(command):
    status, overview, _ = command("--help")
    assert status == 0
    for name in commands.names():
        assert f"\n  {name} " in overview
        status, out, _ = command(name, "--help")
        assert (status, out.split()[:3]) == (0, ["usage:", "escalier", name])
        assert command("help", name).out == out


def test_version(command):
    assert command("--version") == (0, f"escalier {es.__version__}\n", "")


@pytest.mark.parametrize(
    ("words", "message"),
    [([], "missing"), (["grobner"], "did you mean `escalier groebner`"), (["__init__"], "not a")],
)
def test_no_command(command, words, message):
    status, out, err = command(*words)
    assert (status, out, message in err) == (2, "", True)


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (es.InputError("why"), 2, "why"),
        (es.InputTypeError("why"), 2, "why"),
        (es.DimensionError("why", 1), 1, "why"),
        (es.TimeLimitError("why"), 1, "why"),
        (MemoryError(), 1, "memory"),
        (OSError(28, "No space left"), 1, "No space left"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (IndexError("why"), 70, "bug"),
    ],
)
def test_a_failure_is_one_line_and_a_status(run_instead, error, status, message):
    def fail(arguments):
        raise error

    outcome = run_instead(fail)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)
    assert message in outcome.err


@pytest.mark.filterwarnings("always")
def test_a_warning_is_one_line(run_instead):
    def warn(arguments):
        warnings.warn("careful", stacklevel=1)
        return report()

    assert run_instead(warn) == (0, "text\nbytes\n", "escalier: warning: careful\n")


def test_flags_become_settings(run_instead):
    flags = "--threads 3 --timeout 50 --memory 1TB --seed 4 --proof --no-progress --simd avx2"
    wanted = {"threads": 3, "timeout": 50, "memory": 2**40, "seed": 4, "proof": True}
    wanted |= {"progress": False, "simd": "avx2"}

    def show(arguments):
        return report(**{name: getattr(current(), name) for name in wanted})

    assert run_instead(show, *flags.split(), "--json").json.items() >= wanted.items()


def test_the_scheduler_becomes_the_executor(run_instead):
    from distributed import LocalCluster

    def compute(arguments):
        return report(power=current().executor.submit(pow, 2, 10).result())

    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, processes=False, **local) as cluster:
        outcome = run_instead(compute, "--scheduler", cluster.scheduler_address, "--json")
    assert outcome.json["power"] == 1024


def test_json_of_every_kind_of_value():
    awkward = 'a "β" \\'
    keys = {"a": iter([b"x", awkward.encode(), awkward + "\n"]), "b": {"c": (), "d": [None, 0.5]}}
    assert json.loads(b"".join(report(**keys, e=gmpy2.mpz(10) ** 30).json())) == {
        "variables": ["x"],
        "characteristic": 0,
        "proved": False,
        "a": ["x", awkward, awkward + "\n"],
        "b": {"c": [], "d": [None, 0.5]},
        "e": 10**30,
    }


def test_a_basis_loads_no_heavy_module(tmp_path):
    (tmp_path / "system").write_text("x^2 = y, x*y = 1/2")
    code = (
        "import sys; before = set(sys.modules); from escalier.cli import main;"
        "assert main(['groebner', 'system', '--order', 'grevlex']) == 0;"
        "print(*set(sys.modules) - before, file=sys.stderr)"
    )
    line = [sys.executable, "-c", code]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=True)
    heavy = "dataclasses flint fractions gmpy2 inspect json numpy pathlib re scipy tqdm typing"
    assert set(heavy.split()).isdisjoint(done.stderr.split())


@pytest.mark.parametrize("start", [COMMAND, [sys.executable, "-m", "escalier"]])
def test_the_process_gives_its_output_and_status(start):
    done = subprocess.run([*start, "groebner", "-"], input=b"2x = 1", capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"x - 1/2\n", b"")
    assert subprocess.run([*start, "groebner"], capture_output=True).returncode == 2


@posix
def test_a_broken_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        line = [*COMMAND, "groebner", "-e", "x"]
        done = subprocess.run(line, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@posix
def test_ctrl_c(tmp_path):
    os.mkfifo(tmp_path / "input")
    with (
        subprocess.Popen(
            [*COMMAND, "groebner", tmp_path / "input"],
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        open(tmp_path / "input", "wb"),  # returns once the command has opened it too
    ):
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
