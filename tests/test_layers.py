"""Imports point one way: down the table in docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "modecomp"


def test_a_folder_imports_only_from_those_below_it():
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    layers = re.findall(r"^\| `(\w+)/` \|", manual, re.MULTILINE)
    assert set(layers) == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    for index, layer in enumerate(layers):
        for path in (PACKAGE / layer).rglob("*.p[yx]*"):
            if path.suffix != ".pyc":
                imported = re.findall(r"^ *from modecomp\.(\w+)", path.read_text("utf-8"), re.M)
                assert set(imported) <= set(layers[index:]), path
