"""The table of methods. A method takes a checked graph and returns a raw tree."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from modecomp.decompose._fracture import fracture
from modecomp.decompose._sieve import sieve
from modecomp.graph._csr import Graph
from modecomp.tree._decomposition import ModularDecomposition
from modecomp.tree._numbering import canonical_arrays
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


def tree_of(
    graph: Graph, method: str = "auto", labels: NDArray[Any] | None = None
) -> ModularDecomposition:
    """The decomposition of a graph that has passed the gate."""
    raw = _method_for(graph, method)(graph)
    return ModularDecomposition._from_canonical(canonical_arrays(raw), labels)


def _method_for(graph: Graph, name: str) -> Method:
    if not graph.symmetric:
        raise ValueError(
            "no method takes a digraph with one-way arcs; pass directed=False to read an entry "
            "either way as an edge"
        )
    return next(iter(METHODS.values())) if name == "auto" else METHODS[name]
