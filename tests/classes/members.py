"""Random members of each class, as dense matrices, and graphs that just miss."""

import numpy as np

from modecomp import generators
from tests.graphs import planted, relabelled


def _symmetric(arcs):
    return (arcs | arcs.T) & ~np.eye(len(arcs), dtype=bool)


def threshold(n, rng):
    return _symmetric(np.tril(np.broadcast_to((rng.random(n) < rng.random())[:, None], (n, n))))


def bipartite(n, rng):
    side = rng.random(n) < 0.5
    return _symmetric((side[:, None] > side) & (rng.random((n, n)) < rng.choice([0.1, 0.5])))


def interval(n, rng):
    left = rng.random(n)
    right = left + rng.exponential(rng.choice([0.05, 0.3]), n)
    return _symmetric((left[:, None] <= right) & (left <= right[:, None]))


def _order_of_dimension(dimension, n, rng):
    points = rng.random((n, dimension))
    return _symmetric((points[:, None] < points).all(axis=2))


def _nested(dimension):
    """Both classes are closed under substitution."""
    return lambda n, rng: planted(n, rng, lambda k, _, rng: _order_of_dimension(dimension, k, rng))


MAKERS = {
    "cograph": lambda n, rng: generators.random_cograph(n, rng=rng).toarray(),
    "threshold": threshold,
    "bipartite": bipartite,
    "chordal": lambda n, rng: generators.random_chordal_graph(
        n, n_edges=min(rng.integers(4 * n), n * (n - 1) // 2), rng=rng
    ).toarray(),
    "interval": interval,
    "comparability": _nested(3),
    "permutation": _nested(2),
}


def member(name, n, rng):
    return relabelled(MAKERS[name](n, rng), rng)


def with_a_pair_flipped(matrix, rng):
    u, v = rng.choice(len(matrix), 2, replace=False)
    flipped = matrix.copy()
    flipped[u, v] = flipped[v, u] = not matrix[u, v]
    return flipped
