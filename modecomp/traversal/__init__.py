"""Searches on plain and partially complemented graphs, in time linear in the stored size."""

from modecomp.traversal._components import (
    biconnected_components,
    connected_components,
    strong_components,
)
from modecomp.traversal._orders import (
    breadth_first_forest,
    depth_first_forest,
    lex_bfs,
    longest_path,
    topological_sort,
)

__all__ = [
    "biconnected_components",
    "breadth_first_forest",
    "connected_components",
    "depth_first_forest",
    "lex_bfs",
    "longest_path",
    "strong_components",
    "topological_sort",
]
