"""Quotient graphs and compression."""

from modecomp.quotients._compressed import CompressedGraph, compress
from modecomp.quotients._partition import quotient_graph

__all__ = ["CompressedGraph", "compress", "quotient_graph"]
