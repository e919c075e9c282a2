"""Random graphs with known structure."""

from modecomp.generators._chordal import random_chordal_graph
from modecomp.generators._modular import random_cograph, random_modular_graph
from modecomp.generators._permutation import random_permutation_graph

__all__ = [
    "random_chordal_graph",
    "random_cograph",
    "random_modular_graph",
    "random_permutation_graph",
]
