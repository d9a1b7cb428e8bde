"""Compiles every Cython kernel under src/. All else is in pyproject.toml."""

import os
import shlex
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

SOURCE = Path("src")
DIRECTIVES = {
    "language_level": 3,
    "auto_pickle": False,
    "boundscheck": False,
    "cdivision": True,
    "initializedcheck": False,
    "wraparound": False,
}

# Wider instruction sets are chosen at run time, so that one binary serves every machine.
FLAGS = ["-O2", "-g0", "-fwrapv", "-DNDEBUG"]
if sysconfig.get_platform().endswith(("x86_64", "amd64")):
    FLAGS.append("-mpopcnt")
if os.name == "nt":
    FLAGS.append("-DMS_WIN64")  # Python's headers define it only for MSVC
MORE_FLAGS = shlex.split(os.environ.get("ESCALIER_CFLAGS", ""))

COMPILER_TEST = "int main(void) { unsigned __int128 x = 1; return __builtin_popcountll(x); }"
COMPILER_HELP = """Escalier needs gcc or clang for a 64-bit machine, and none works here.
  Debian, Ubuntu:  sudo apt-get install build-essential
  Fedora, RHEL:    sudo dnf install gcc
  macOS:           xcode-select --install
  Windows (MSYS2): pacman -S mingw-w64-ucrt-x86_64-gcc"""

PYTHON_TEST = "#include <Python.h>\nint main(void) { return 0; }"
PYTHON_HELP = """Escalier needs Python's C headers, and Python.h is missing.
  Debian, Ubuntu:  sudo apt-get install python3-dev
  Fedora, RHEL:    sudo dnf install python3-devel"""

GMP_TEST = "#include <gmp.h>\nint main(void) { mpz_t n; mpz_init(n); return 0; }"
GMP_HELP = """Escalier needs GMP, and its header gmp.h or its library is missing.
  Debian, Ubuntu:  sudo apt-get install libgmp-dev
  Fedora, RHEL:    sudo dnf install gmp-devel
  macOS:           brew install gmp
  conda:           conda install gmp
  Windows (MSYS2): pacman -S mingw-w64-ucrt-x86_64-gmp
If GMP is installed elsewhere, set GMP_PREFIX to the folder that holds include/gmp.h."""


def gmp_prefixes():
    """Where GMP is, if that is a place where the compiler does not look."""
    candidates = [os.environ.get("GMP_PREFIX"), sys.prefix]
    if sys.platform == "darwin":
        candidates += ["/opt/homebrew/opt/gmp", "/usr/local/opt/gmp", "/opt/local"]
    return [path for path in candidates if path and Path(path, "include", "gmp.h").exists()][:1]


def kernel(path):
    """A module names further C files in a line ``# distutils: sources = src/...``."""
    return Extension(
        ".".join(path.relative_to(SOURCE).with_suffix("").parts),
        sources=[path.as_posix()],
        depends=["setup.py", *sorted(header.as_posix() for header in SOURCE.rglob("*.h"))],
        include_dirs=[str(SOURCE), str(path.parent)],
        libraries=["gmp"],
        extra_compile_args=FLAGS + MORE_FLAGS,
        extra_link_args=MORE_FLAGS,
    )


class BuildKernels(build_ext):
    """Checks the tools, then translates and compiles what has changed, on every core."""

    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or int(os.environ.get("ESCALIER_JOBS") or os.cpu_count() or 1)
        if os.name == "nt":
            self.compiler = self.compiler or "mingw32"
        if self.inplace:  # pip would start each editable build afresh in a temporary folder
            self.build_lib = "build/inplace"
        for prefix in gmp_prefixes():
            self.include_dirs.append(os.path.join(prefix, "include"))
            self.library_dirs.append(os.path.join(prefix, "lib"))
            if sys.platform == "linux":
                self.rpath.append(os.path.join(prefix, "lib"))

    def build_extensions(self):
        from Cython.Build import cythonize

        self.require(COMPILER_TEST, [], COMPILER_HELP)
        self.require(PYTHON_TEST, [], PYTHON_HELP)
        self.require(GMP_TEST, ["gmp"], GMP_HELP)
        translations = cythonize(
            self.extensions,
            build_dir="build/generated",
            compiler_directives=DIRECTIVES,
            include_path=[str(SOURCE)],
            nthreads=self.parallel,
            force=self.force,
        )
        sources = {translation.name: translation.sources for translation in translations}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
        super().build_extensions()

    def require(self, program, libraries, advice):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "probe.c")
            path.write_text(program + "\n")
            try:
                objects = self.compiler.compile([str(path)], folder)
                self.compiler.link_executable(objects, "probe", folder, libraries)
            except (CCompilerError, ExecError, OSError):
                raise PlatformError(advice) from None


if __name__ == "__main__":
    setup(
        ext_modules=[kernel(path) for path in sorted(SOURCE.rglob("*.pyx"))],
        cmdclass={"build_ext": BuildKernels},
    )
