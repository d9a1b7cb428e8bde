"""Check an installed Escalier. With ``--bundled``, it must also carry its own GMP."""

import json
import subprocess
import sys
import sysconfig
from importlib import import_module, metadata
from pathlib import Path

import escalier as es


def check_files(bundled):
    assert Path(es.__file__).is_relative_to(sys.prefix), f"{es.__file__} is not installed"
    files = metadata.files("escalier")
    names = {file.name for file in files}
    for name in ("py.typed", "LICENSE", "GMP.txt", "LGPL-3.0.txt", "GPL-3.0.txt"):
        assert name in names, f"{name} is missing"
    kernels = [file for file in files if file.name.endswith(sysconfig.get_config_var("EXT_SUFFIX"))]
    assert kernels, "there are no kernels"
    for kernel in kernels:
        stub = kernel.with_name(kernel.name.partition(".")[0] + ".pyi")
        assert stub in files, f"{stub} is missing"
        import_module(".".join(stub.with_suffix("").parts))
    if bundled:
        assert any(name.startswith("libgmp") for name in names), "GMP is not bundled"


def answer(*words):
    command = [Path(sysconfig.get_path("scripts"), "escalier"), *words, "--json"]
    return json.loads(subprocess.check_output([*command, "-e", "x^2 + y^2 = 1", "x = y"]))


if __name__ == "__main__":
    check_files("--bundled" in sys.argv)
    assert answer("groebner", "--order", "lex")["basis"] == ["x - y", "y^2 - 1/2"]
    assert answer("groebner", "--field", "7")["basis"] == ["y^2 + 3", "x + 6*y"]
    assert answer("solve")["distinct"] == 2
    print(f"Escalier {es.__version__} works on Python {sys.version.split()[0]}")
