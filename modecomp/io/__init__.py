"""Read graphs from files."""

from modecomp.io._functions import iter_graph6, read_graph

__all__ = ["iter_graph6", "read_graph"]
