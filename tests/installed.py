"""Try an installed package as a new user would. Run this from outside the checkout."""

import doctest
import json
import subprocess
import sys
from pathlib import Path

import modecomp

assert Path(sys.prefix).resolve() in Path(modecomp.__file__).resolve().parents
assert Path(modecomp.__file__).with_name("py.typed").exists()

failed, tried = doctest.testfile(str(Path(__file__).parents[1] / "README.md"), False)
assert tried
assert not failed

command = [Path(sys.executable).with_name("modecomp"), "decompose", "-", "--json"]
printed = subprocess.check_output(command, input="a b\nb c\nc d\n", text=True)
assert json.loads(printed)["parent"] == [4, 4, 4, 4, -1]
print("The README's example and the command work.")
