"""Escalier's benchmarks: ``python -m bench --help``."""

from pathlib import Path

import pyximport

# digest.pyx is compiled when it is first imported.
pyximport.install(build_dir=Path(__file__).parent.parent / "build" / "bench", language_level=3)
