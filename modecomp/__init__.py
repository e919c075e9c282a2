"""Modular decomposition of graphs, on SciPy sparse matrices."""

from modecomp import classes, optimize, quotients
from modecomp import generators as generators
from modecomp import io as io
from modecomp import structures as structures
from modecomp import traversal as traversal
from modecomp.classes import *  # noqa: F403
from modecomp.decompose._functions import (
    is_module,
    is_prime,
    maximal_modules,
    modular_decomposition,
)
from modecomp.decompose._picture import plot_adjacency
from modecomp.graph._complemented import ComplementedGraph, complement
from modecomp.graph._gate import as_adjacency
from modecomp.io import read_graph
from modecomp.optimize import *  # noqa: F403
from modecomp.quotients import *  # noqa: F403
from modecomp.structures._node_type import NodeType
from modecomp.tree._decomposition import ModularDecomposition

__all__ = [
    "ComplementedGraph",
    "ModularDecomposition",
    "NodeType",
    "as_adjacency",
    "complement",
    "is_module",
    "is_prime",
    "maximal_modules",
    "modular_decomposition",
    "plot_adjacency",
    "read_graph",
]
__all__ += classes.__all__
__all__ += optimize.__all__
__all__ += quotients.__all__
