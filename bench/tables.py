"""Results as Markdown. A ratio is the peer's figure over Escalier's: above 1, Escalier leads."""

from statistics import geometric_mean

from bench.contenders import ESCALIER


def summary(name, results, limit):
    """One line for a case that has just finished, and one more for each failure."""
    parts = [
        f"{tool} {_time_cell(results, tool, limit)}"
        + (f" {result.megabytes:.0f} MB" if result.megabytes else "")
        for tool, result in results.items()
    ]
    failures = [
        f"\n  {tool}: {result.failure}"
        for tool, result in results.items()
        if result.failure and not result.over_limit
    ]
    return f"{name}: {', '.join(parts)}; answers: {_verdict(results)}{''.join(failures)}"


def table(rows, limit):
    """The table of a group, from the results of each case by its name."""
    tools = list(dict.fromkeys(tool for results in rows.values() for tool in results))
    columns = [["instance", *rows, "**geometric mean**"]]
    for tool in tools:
        cells = [_time_cell(results, tool, limit) for results in rows.values()]
        ratios = [_time_ratio(results, tool, limit) for results in rows.values()]
        bound = any(tool in results and results[tool].over_limit for results in rows.values())
        columns.append([tool, *cells, _mean(ratios, "over " if bound else "")])
    for tool in tools:
        cells = [_memory_cell(results, tool) for results in rows.values()]
        if any(cells):
            ratios = [_memory_ratio(results, tool) for results in rows.values()]
            columns.append([f"{tool} MB", *cells, _mean(ratios)])
    columns.append(["answers", *map(_verdict, rows.values()), ""])
    return _markdown(columns)


def _markdown(columns):
    widths = [max(map(len, column)) for column in columns]
    header, *body = zip(*columns, strict=True)
    lines = [header, ["-" * width for width in widths], *body]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def _time_ratio(results, tool, limit):
    if tool == ESCALIER or tool not in results or results[ESCALIER].failure:
        return None
    seconds = limit if results[tool].over_limit else results[tool].seconds
    return seconds and seconds / results[ESCALIER].seconds


def _memory_ratio(results, tool):
    if tool == ESCALIER or tool not in results:
        return None
    ours, theirs = results[ESCALIER].megabytes, results[tool].megabytes
    return ours and theirs and theirs / ours


def _time_cell(results, tool, limit):
    if tool not in results:
        return ""
    if results[tool].failure:
        return f"over {limit:g} s" if results[tool].over_limit else "failed"
    seconds = results[tool].seconds
    text = f"{_figure(seconds * 1000)} ms" if seconds < 0.02 else f"{_figure(seconds)} s"
    return text + _bracketed(_time_ratio(results, tool, limit))


def _memory_cell(results, tool):
    if tool not in results or not results[tool].megabytes:
        return ""
    return f"{results[tool].megabytes:.0f}{_bracketed(_memory_ratio(results, tool))}"


def _mean(ratios, prefix=""):
    known = [ratio for ratio in ratios if ratio]
    if not known:
        return ""
    share = f" on {len(known)} of {len(ratios)}" if len(known) < len(ratios) else ""
    return f"**{prefix}{_figure(geometric_mean(known))}x**{share}"


def _verdict(results):
    if differing := [tool for tool, result in results.items() if result.agrees is False]:
        return f"**DIFFER** from {', '.join(differing)}"
    return "agree" if any(result.agrees for result in results.values()) else "not compared"


def _bracketed(ratio):
    return f" ({_figure(ratio)}x)" if ratio else ""


def _figure(number):
    return f"{number:.0f}" if number >= 99.95 else f"{number:#.3g}"
