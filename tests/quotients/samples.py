"""Small graphs and digraphs with nested modules of every type."""

import numpy as np

from tests import graphs


def random_digraph(n, density, rng):
    """A linear order one time in three, so that trees have LINEAR nodes."""
    if rng.random() < 1 / 3:
        return np.triu(np.ones((n, n), bool), 1)
    return (rng.random((n, n)) < density) & ~np.eye(n, dtype=bool)


def nested(rng, count, *, directed, largest=30):
    make_quotient = random_digraph if directed else graphs.random_graph
    path = graphs.from_pairs(4, "0>1 1-2 3>2" if directed else "0-1 1-2 2-3")
    for _ in range(count):
        matrix = graphs.planted(int(rng.integers(1, largest - 9)), rng, make_quotient)
        for _ in range(rng.integers(4)):
            pieces = [np.zeros((1, 1), bool)] * len(matrix)
            pieces[rng.integers(len(matrix))] = path
            matrix = graphs.substituted(matrix, pieces)
        yield graphs.relabelled(matrix, rng)


def quotient_at(matrix, tree, node):
    """By the definition, and from the last vertex of each child, which the package never picks."""
    picks = [tree.leaves(child).max() for child in tree.children(node)]
    return matrix[np.ix_(picks, picks)]
