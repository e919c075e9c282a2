"""Every example in the docstrings, the manual and examples/ runs and prints what it says."""

import doctest
import importlib
import inspect
import runpy
from pathlib import Path

import pytest

import modecomp

ROOT = Path(__file__).parents[1]
PUBLIC_MODULES = [
    "modecomp",
    *(f"modecomp.{name}" for name in ["generators", "io", "structures", "traversal"]),
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def public_callables():
    for module in map(importlib.import_module, PUBLIC_MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            yield pytest.param(value, id=f"{module.__name__}.{name}")
            for member, method in vars(value).items() if inspect.isclass(value) else ():
                if inspect.isfunction(method) and not member.startswith("_"):
                    yield pytest.param(method, id=f"{name}.{member}")


def run_examples(text, name):
    """Return how many examples there are, and fail if one does."""
    examples = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0
    return tried


@pytest.mark.parametrize("value", list(public_callables()))
def test_docstring_examples(value, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_examples(inspect.getdoc(value), value.__name__) > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_manual_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert run_examples(text.replace("```", ""), page.name) == text.count("\n>>> ")


def test_the_demo(capsys):
    runpy.run_path(str(ROOT / "examples" / "demo.py"))["main"](n=1000)
    printed = capsys.readouterr().out
    assert "SERIES: MlleBaptistine, MmeMagloire" in printed
    assert "1,000 vertices" in printed


def test_the_package_shows_its_public_names_alone():
    names = {name for name, value in vars(modecomp).items() if not inspect.ismodule(value)}
    assert {name for name in names if not name.startswith("_")} == set(modecomp.__all__)
