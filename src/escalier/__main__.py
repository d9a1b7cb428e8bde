"""``python -m escalier``. Unlike the installed command, it returns to a profiler or a debugger."""

import sys

from escalier.cli import main

if __name__ == "__main__":
    sys.exit(main())
