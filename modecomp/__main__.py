"""``python -m modecomp`` is the command ``modecomp``."""

import sys

from modecomp.cli import main

if __name__ == "__main__":
    sys.exit(main())
