"""The method: the same input, alternating runs, the median time, and the answers compared."""

import operator
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from bench.contenders import ESCALIER, OverLimitError, RunError, Workspace


@dataclass
class Case:
    """One row of a table.

    `contenders(workspace)` writes the input and lists Escalier and its peers. `agree(ours, theirs)`
    compares two answers. An `optional` case runs only if its group or name is asked for.
    """

    group: str
    name: str
    contenders: Callable
    agree: Callable = operator.eq
    optional: bool = False


@dataclass
class Result:
    """How one contender did on one case."""

    runs: list = field(default_factory=list)
    answer: object = None
    failure: RunError | None = None
    agrees: bool | None = None

    @property
    def over_limit(self):
        return isinstance(self.failure, OverLimitError)

    @property
    def seconds(self):
        return None if self.failure else median(run.seconds for run in self.runs)

    @property
    def megabytes(self):
        peaks = [run.megabytes for run in self.runs if run.megabytes]
        return None if self.failure else max(peaks, default=None)


def measure(case, options):
    """The result of each contender, by name."""
    with tempfile.TemporaryDirectory(prefix="escalier-bench-") as folder:
        contenders = list(filter(None, case.contenders(Workspace(Path(folder), options))))
        results = {contender.name: Result() for contender in contenders}
        for _ in range(options.runs):
            for contender in contenders:
                if not results[contender.name].failure:
                    _run_once(contender, results[contender.name], options)
    ours = results[ESCALIER]
    for result in results.values():
        if result is not ours and not ours.failure and not result.failure:
            result.agrees = bool(case.agree(ours.answer, result.answer))
    return results


def _run_once(contender, result, options):
    try:
        result.runs.append(contender.run(options))
        if len(result.runs) == 1:
            result.answer = contender.answer()
    except RunError as error:
        result.failure = error
    except (ValueError, LookupError) as error:
        result.failure = RunError(f"its answer cannot be read: {error}")
