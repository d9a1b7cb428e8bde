"""Runs the manual's and the kernels' examples as tests, and adds ``--simd`` and ``--threads``."""

import doctest
import importlib
import re
import signal
import tempfile
from contextlib import chdir, contextmanager
from pathlib import Path

import pytest

import escalier as es
from escalier.settings import SIMD_LEVELS

SOURCE = Path(__file__).parent / "src"
PYCON_BLOCK = re.compile(r"^ *```pycon\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def pytest_addoption(parser):
    group = parser.getgroup("escalier")
    group.addoption("--simd", choices=SIMD_LEVELS, help="the widest instruction set to use")
    group.addoption("--threads", type=int, help="how many threads compute")


def pytest_configure():
    # A shell starts a background job with Ctrl-C ignored, and the tests of Ctrl-C would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    option = item.config.getoption
    with es.settings(simd=option("simd"), threads=option("threads")):
        return (yield)


@contextmanager
def scratch_folder():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Examples may write files, so each runs in a folder of its own."""
    if not isinstance(item, pytest.DoctestItem | Examples):
        return (yield)
    item.dtest.globs["es"] = es
    with scratch_folder():
        return (yield)


def pytest_collect_file(file_path, parent):
    collector = {".md": Page, ".pyx": Kernel}.get(file_path.suffix)
    return collector and collector.from_parent(parent, path=file_path)


class Examples(pytest.Item):
    """One doctest from a place where pytest does not look for itself."""

    def __init__(self, *, dtest, **arguments):
        super().__init__(**arguments)
        self.dtest = dtest

    def runtest(self):
        names = self.config.getini("doctest_optionflags")
        flags = sum(doctest.OPTIONFLAGS_BY_NAME[name] for name in names)
        report = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=flags)
        if runner.run(self.dtest, out=report.append).failed:
            pytest.fail("".join(report), pytrace=False)

    def reportinfo(self):
        return self.path, self.dtest.lineno, self.name


class Page(pytest.File):
    """The ``pycon`` blocks of a Markdown page, which run in order and share their names."""

    def collect(self):
        text = self.path.read_text(encoding="utf-8")
        code, position = "", 0
        for block in PYCON_BLOCK.finditer(text):
            # Prose becomes empty lines, so that a failure names the right line of the page.
            code += "\n" * text.count("\n", position, block.start(1)) + block[1]
            position = block.end(1)
        dtest = doctest.DocTestParser().get_doctest(code, {}, self.path.name, str(self.path), 0)
        if dtest.examples:
            yield Examples.from_parent(self, name="examples", dtest=dtest)


class Kernel(pytest.File):
    """The docstrings of a compiled module."""

    def collect(self):
        name = ".".join(self.path.relative_to(SOURCE).with_suffix("").parts)
        for dtest in doctest.DocTestFinder().find(importlib.import_module(name)):
            if dtest.examples and ".__test__." not in dtest.name:  # Cython's copies of the others
                yield Examples.from_parent(self, name=dtest.name, dtest=dtest)
