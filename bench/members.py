"""Random members of each graph class. Each function takes about how many edges to make."""

import math

import numpy as np

from bench import families
from modecomp import generators

DEGREE = 8


def _runs(starts, lengths):
    """Return i and each of the `lengths[i]` numbers from `starts[i]` on, for all i."""
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) + (starts + lengths - np.cumsum(lengths))[owners]


def threshold(m):
    n = 2 * math.isqrt(m)
    dominates = np.random.default_rng(0).permutation(n) % 2
    return families.shuffled(families.from_edges(n, *_runs(0, np.arange(n) * dominates)))


def bipartite(m):
    half = m // DEGREE
    left, right = np.random.default_rng(0).integers(half, size=(2, m))
    return families.shuffled(families.from_edges(2 * half, left, half + right))


def chordal(m):
    return generators.random_chordal_graph(2 * m // DEGREE, n_edges=m, rng=0)


def interval(m):
    """Interval i starts at i, and its length is geometric."""
    n = 2 * m // DEGREE
    after = np.arange(1, n + 1)
    lengths = np.minimum(np.random.default_rng(0).geometric(2 / DEGREE, n), n - after)
    return families.shuffled(families.from_edges(n, *_runs(after, lengths)))


def comparability(m):
    """Random points of a long three-dimensional slab, under the order of all three coordinates."""
    n = 2 * m // DEGREE
    rng = np.random.default_rng(0)
    # The third coordinate falls as the first rises, so only near points can be comparable.
    reach = 12 * DEGREE // 2
    height, lag = rng.random(n), rng.random(n) * reach - np.arange(n)
    pairs = []
    for step in range(1, min(reach, n)):
        (below,) = np.nonzero((height[:-step] < height[step:]) & (lag[:-step] < lag[step:]))
        pairs.append([below, below + step])
    return families.shuffled(families.from_edges(n, *np.concatenate(pairs, axis=1)))


def permutation(m):
    return generators.random_permutation_graph(2 * m // DEGREE, n_edges=m, rng=0)


MEMBERS = {
    "cograph": families.cograph,
    "threshold": threshold,
    "bipartite": bipartite,
    "chordal": chordal,
    "interval": interval,
    "comparability": comparability,
    "permutation": permutation,
}
