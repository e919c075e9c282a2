"""Membership of a small graph in each class, by brute force or by NetworkX."""

from itertools import combinations, product

import networkx as nx
import numpy as np


def _has_on_four_vertices(matrix, *degree_lists):
    return any(
        sorted(matrix[np.ix_(four, four)].sum(axis=0)) in degree_lists
        for four in combinations(range(len(matrix)), 4)
    )


def is_comparability(matrix):
    """Gallai: no arc forces its own reverse."""
    forcing = nx.utils.UnionFind()
    for a, row in enumerate(matrix):
        for b, c in product(np.flatnonzero(row).tolist(), repeat=2):
            if not matrix[b, c]:
                forcing.union((a, b), (a, c))
                forcing.union((b, a), (c, a))
    return all(forcing[a, b] != forcing[b, a] for a, b in np.argwhere(matrix).tolist())


def complement(matrix):
    return ~matrix & ~np.eye(len(matrix), dtype=bool)


def is_chordal(matrix):
    """Simplicial vertices take it apart."""
    closed = matrix | np.eye(len(matrix), dtype=bool)
    while len(closed):
        kept = np.array([not closed[np.ix_(row, row)].all() for row in closed])
        if kept.all():
            return False
        closed = closed[np.ix_(kept, kept)]
    return True


def is_transitive(arcs):
    return not ((arcs.astype(int) @ arcs.astype(int) > 0) & ~arcs).any()


def is_linear_extension(matrix, order):
    return sorted(order) == list(range(len(matrix))) and is_transitive(
        np.triu(matrix[np.ix_(order, order)])
    )


IS_MEMBER = {
    "cograph": lambda matrix: not _has_on_four_vertices(matrix, [1, 1, 2, 2]),
    "threshold": lambda matrix: not _has_on_four_vertices(matrix, [1, 1, 2, 2], [1] * 4, [2] * 4),
    "bipartite": lambda matrix: nx.is_bipartite(nx.from_numpy_array(matrix)),
    "chordal": is_chordal,
    "interval": lambda matrix: is_chordal(matrix) and is_comparability(complement(matrix)),
    "comparability": is_comparability,
    "permutation": lambda matrix: is_comparability(matrix) and is_comparability(complement(matrix)),
}
