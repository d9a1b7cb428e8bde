"""Fuzz the readers with Atheris: python fuzz/fuzz_readers.py [libFuzzer flags].

With clang installed, the parser's kernels are compiled again with coverage and AddressSanitizer.
Without it, only Python code guides the search. The corpus and any findings go to build/fuzz/.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import atheris

import escalier

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "build" / "fuzz"
KERNELS = ("scanning", "numerals", "punctuation", "parsing")
DIRECTIVES = "boundscheck=False,wraparound=False,cdivision=True,auto_pickle=False"
SEEDS = [
    "x^2 + y^2 = 1  # circle\n-x + 2y\n",
    "variables: α, x[1], x_{2}\nfield: GF(7)\n3(α − 1)² × x[1] - 1/2x_2\n",
    "[(x + 1)^(2*3 - 4)/2.5e-3,\n {y - z}**2 == .5];",
    "x,y\n32003\nx^2\n+y^2-1,\nx-y/3\n",
    "2 2\n x**2 + (1.5E+00 + 2*i)*y;\n x - y;\nTITLE : notes",
    "-(x - 2*y)^3/4 + -z**2*7",
    "field: QQ(a)\nx/(a + 1) - a^-2 /* comment */",
]


def instrumented_copy() -> Path:
    """A folder with a copy of the package whose parser reports to the fuzzer."""
    package = SCRATCH / "site" / "escalier"
    shutil.copytree(Path(escalier.__file__).parent, package, dirs_exist_ok=True)
    includes = [f"-I{ROOT / 'src'}", f"-I{sysconfig.get_path('include')}"]
    for name in KERNELS:
        source = ROOT / "src/escalier/_kernel/polynomials" / f"{name}.pyx"
        translated = SCRATCH / f"{name}.c"
        module = package / "_kernel/polynomials" / (name + sysconfig.get_config_var("EXT_SUFFIX"))
        cython = [sys.executable, "-m", "cython", "-3", includes[0], "-X", DIRECTIVES]
        subprocess.run([*cython, source, "-o", translated], check=True)
        clang = ["clang", "-c", "-fPIC", "-g", "-O1", "-w", "-fsanitize=address,fuzzer-no-link"]
        compiled = translated.with_suffix(".o")
        subprocess.run([*clang, *includes, translated, "-o", compiled], check=True)
        # Linked apart, since Atheris brings the sanitizers' runtime.
        subprocess.run(["clang", "-shared", compiled, "-lgmp", "-o", module], check=True)
    return package.parent


def main() -> int:
    corpus = SCRATCH / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS):
        (corpus / f"seed-{number}").write_text(seed, encoding="utf-8")
    for saved in (ROOT / "tests/reading/version1").iterdir():
        body = saved.read_bytes().removeprefix(b"escalier 1 ").rpartition(b"\nsha256")[0]
        (corpus / f"seed-{saved.stem}").write_bytes(body)
    environment = dict(os.environ)
    if shutil.which("clang") and sys.platform == "linux":
        environment["PYTHONPATH"] = str(instrumented_copy())
        environment["LD_PRELOAD"] = os.path.join(atheris.path(), "asan_with_fuzzer.so")
        environment["ASAN_OPTIONS"] = "detect_leaks=0:allocator_may_return_null=1"
        environment["PYTHONMALLOC"] = "malloc"  # so that reading past a short text is seen too
    else:
        print("Without clang on Linux, the kernels give no coverage.", file=sys.stderr)
    flags = [f"-artifact_prefix={SCRATCH}/", "-max_len=300", "-timeout=20", *sys.argv[1:]]
    command = [sys.executable, ROOT / "fuzz" / "target.py", *flags, corpus]
    return subprocess.run(command, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
