"""Recognition of graph classes with certificates, and transitive orientation."""

from modecomp.classes._certificate import Certificate, GraphClassError
from modecomp.classes._functions import linear_extension, recognize, transitive_orientation
from modecomp.classes._predicates import (
    is_bipartite,
    is_chordal,
    is_cograph,
    is_comparability,
    is_interval,
    is_permutation,
    is_threshold,
    is_weakly_chordal,
)

__all__ = [
    "Certificate",
    "GraphClassError",
    "is_bipartite",
    "is_chordal",
    "is_cograph",
    "is_comparability",
    "is_interval",
    "is_permutation",
    "is_threshold",
    "is_weakly_chordal",
    "linear_extension",
    "recognize",
    "transitive_orientation",
]
