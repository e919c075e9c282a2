"""Modular decomposition of graphs, on SciPy sparse matrices."""

from modecomp import generators as generators
from modecomp import io as io
from modecomp import structures as structures
from modecomp.decompose._functions import is_module, is_prime, modular_decomposition
from modecomp.graph._gate import as_adjacency
from modecomp.io import read_graph
from modecomp.structures._node_type import NodeType
from modecomp.tree._decomposition import ModularDecomposition

__all__ = [
    "ModularDecomposition",
    "NodeType",
    "as_adjacency",
    "is_module",
    "is_prime",
    "modular_decomposition",
    "read_graph",
]
