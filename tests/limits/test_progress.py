"""Progress appears on a terminal during a long computation, and nowhere else unless asked for."""

import os
import re
import struct
import subprocess
import sys
import time

import pytest

import escalier as es
from bench import families
from escalier._kernel.control import Control

STATUS = r"Gröbner basis \[\d+ s\] degree \d+, \d+ polynomials, \d+ pairs"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("size", [(24, 100), (0, 0)], ids=["sized", "unsized"])
def test_the_command_shows_progress_on_a_terminal_and_wipes_it(tmp_path, size):
    import fcntl
    import signal
    import termios

    file = tmp_path / "large.ms"
    file.write_text(families.text("cyclic-10", 32003))
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", *size, 0, 0))
    words = [sys.executable, "-m", "escalier", "groebner", file, "--threads=1", "--timeout=30"]
    with subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown, interrupted = "", False
        while text := read(screen):
            shown += text
            if not interrupted and re.search(STATUS, shown):
                time.sleep(0.1)  # tqdm cannot wipe a line that it was stopped in writing
                process.send_signal(signal.SIGINT)
                interrupted = True
        os.close(screen)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    assert re.search(STATUS + r" *\r +\r", shown)


def read(screen):
    try:
        return os.read(screen, 4096).decode()
    except OSError:  # how Linux says that the other end has closed
        return ""


def test_the_setting_overrides_the_terminal(capsys, monkeypatch):
    cases = [(None, False), (None, True), (True, False), (False, True)]
    controls = []
    for progress, _ in cases:
        with es.settings(progress=progress):
            controls.append(Control("waiting"))
    time.sleep(2)
    shown = []
    for control, (_, is_terminal) in zip(controls, cases, strict=True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda answer=is_terminal: answer)
        with control:
            control.report("half way")
        out, err = capsys.readouterr()
        assert not out
        shown.append("half way" in err)
    assert shown == [False, True, True, False]


def test_a_short_computation_shows_nothing(capsys):
    with es.settings(progress=True):
        es.groebner(["x^2 - y", "x*y - 1"])
    assert capsys.readouterr() == ("", "")
