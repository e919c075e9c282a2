"""The table of methods. A method takes a checked graph and returns a raw tree."""

from collections.abc import Callable

from modecomp.decompose._fracture import fracture
from modecomp.decompose._sieve import sieve
from modecomp.graph._csr import Graph
from modecomp.tree._raw import RawTree

Method = Callable[[Graph], RawTree]

# Fastest first.
METHODS: dict[str, Method] = {
    "sieve": sieve,
    "fracture": fracture,
}


def check_method_name(name: str) -> None:
    if not isinstance(name, str):
        raise TypeError(f"method must be a string, not {type(name).__name__}")
    if name != "auto" and name not in METHODS:
        known = ", ".join(map(repr, ["auto", *METHODS]))
        raise ValueError(f"unknown method {name!r}; the methods are {known}")


def method_for(graph: Graph, name: str) -> Method:
    if not graph.symmetric:
        raise ValueError(
            "no method takes a digraph with one-way arcs; pass directed=False to read an entry "
            "either way as an edge"
        )
    return next(iter(METHODS.values())) if name == "auto" else METHODS[name]
