import subprocess
import sys
from functools import cache
from textwrap import dedent

import pytest

import escalier as es
from bench import families


@pytest.fixture(scope="session")
def system():
    """Makes a standard system, such as ``system("katsura-7", 32003)``."""

    @cache
    def make(name, characteristic=0):
        return es.io.parse_system(families.text(name, characteristic))

    return make


@pytest.fixture
def python():
    """Runs a program in a new interpreter, with ``es`` imported, and returns what it prints."""

    def run(program, text=""):
        words = [sys.executable, "-c", "import sys, escalier as es\n" + dedent(program)]
        done = subprocess.run(words, input=text, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
