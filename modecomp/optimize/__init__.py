"""Exact independent sets, cliques and colourings."""

from modecomp.optimize._functions import maximum_clique, maximum_independent_set, minimum_coloring

__all__ = ["maximum_clique", "maximum_independent_set", "minimum_coloring"]
