"""The programs and calls that are timed, and the workspace in which a job sets them up."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import escalier as es

ESCALIER = "Escalier"
LAUNCHER = Path(__file__).with_name("launch.py")
BATCH_SECONDS = 0.2


class RunError(Exception):
    """A contender gave no answer."""


class OverLimitError(RunError):
    """A contender passed the time limit."""


@dataclass
class Run:
    seconds: float
    megabytes: float | None = None


@dataclass
class Program:
    """A whole process, from file in to file out. `read` takes the answer from that file."""

    name: str
    command: list
    stdout: Path
    output: Path
    read: Callable

    def run(self, options):
        self.output.unlink(missing_ok=True)
        launch = [sys.executable, "-I", "-S", LAUNCHER, options.limit, self.stdout, *self.command]
        threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), str(options.threads))
        with subprocess.Popen(
            [str(word) for word in launch],
            cwd=self.output.parent,
            env=os.environ | threads,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            errors="replace",
        ) as launcher:
            try:
                figures, errors = launcher.communicate()
            finally:
                launcher.terminate()  # at Ctrl-C; it takes the program with it
        if launcher.returncode:
            raise RunError(errors.strip()[-200:])
        status, wall, cpu, megabytes = map(float, figures.split())
        if wall >= options.limit:
            raise OverLimitError
        if status or not self.output.exists():
            raise RunError(f"exit status {status:.0f}: {errors.strip()[-200:]}")
        return Run(cpu if options.cpu else wall, megabytes)

    def answer(self):
        return self.read(self.output)


@dataclass
class Call:
    """A function in this process. A quick one is repeated, and its median time counts."""

    name: str
    function: Callable
    read: Callable
    result: object = None

    def run(self, options):
        clock = time.process_time if options.cpu else time.perf_counter
        times, total = [], 0
        try:
            with _alarm(options.limit), es.settings(threads=options.threads, simd=options.simd):
                while total < BATCH_SECONDS:
                    start = clock()
                    self.result = self.function()
                    times.append(clock() - start)
                    total += times[-1]
        except es.EscalierError as error:
            raise RunError(str(error)) from error
        return Run(median(times))

    def answer(self):
        return self.read(self.result)


@contextmanager
def _alarm(seconds):
    def stop(*_):
        raise OverLimitError

    previous = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds + BATCH_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


class Workspace:
    """A folder for one case. Its methods make contenders, or None for a peer that is not there.

    Each takes `answer`, which turns the output file (or a call's result) into a value to compare.
    """

    def __init__(self, folder, options):
        self.folder = folder
        self.options = options

    def write(self, name, text):
        """Make an input file, and return its path."""
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def escalier(self, *arguments, answer):
        """``escalier ARGUMENTS -o OUT``."""
        output = self.folder / "Escalier.out"
        flags = ["--threads", self.options.threads, "-o", output]
        if self.options.simd:
            flags += ["--simd", self.options.simd]
        command = [Path(sys.executable).with_name("escalier"), *arguments, *flags]
        return self._program(ESCALIER, command, output, answer)

    def script(self, code, *, answer):
        """A Python script that uses the library as ``es`` and prints its answer."""
        settings = f"es.settings(threads={self.options.threads}, simd={self.options.simd!r})"
        path = self.write("script.py", f"import escalier as es\n{settings}.__enter__()\n{code}")
        return self._program(ESCALIER, [sys.executable, path], None, answer)

    def peer(self, name, *arguments, output=None, answer):
        """A peer from `peers.NAMES`. Its answer is in the file `output`, or else is printed."""
        program = self.options.peers.get(name)
        return program and self._program(name, [program, *arguments], output, answer)

    def singular(self, script, *, answer):
        """A Singular script that prints its answer."""
        path = self.write("script.sing", f"{script}\nquit;\n")
        return self.peer("Singular", "-q", "--no-rc", path, answer=answer)

    def call(self, name, function, *, answer):
        """`function()` in this process, for `ESCALIER` or a peer."""
        wanted = name == ESCALIER or name in self.options.peers
        return Call(name, function, answer) if wanted else None

    def _program(self, name, command, output, answer):
        stdout = self.folder / f"{name}.stdout"
        return Program(name, command, stdout, self.folder / (output or stdout), answer)
