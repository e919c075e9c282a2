"""The random graphs of Spinner, "A Practical Evaluation of Modular Decomposition Algorithms"."""

import itertools

import numpy as np
from scipy.spatial import KDTree

from bench.families import from_edges

POWER_LAW_EXPONENT = 2.8


def gnm(n, m):
    """Exactly m of the pairs of n vertices, chosen uniformly."""
    pairs = np.random.default_rng(0).choice(n * (n - 1) // 2, m, replace=False)
    row_starts = np.arange(n).cumsum() - np.arange(n)
    rows = np.searchsorted(row_starts, pairs, side="right") - 1
    return from_edges(n, rows, pairs - row_starts[rows])


def girg(n, m):
    """A geometric inhomogeneous random graph with about m edges, at temperature zero."""
    rng = np.random.default_rng(0)
    weights = 1 + rng.pareto(POWER_LAW_EXPONENT - 1, n)
    return geometric_graph(rng.random((n, 2)), np.sqrt(weights / weights.sum() * np.sqrt(m / 2)))


def geometric_graph(points, radii):
    """Join points of the unit torus whose maximum distance is at most the product of their radii.

    The radii in a layer differ by a factor below the root of two. So a search between two layers
    with their largest radii finds, of uniform points, under four times too many pairs.
    """
    layer_of = np.floor(2 * np.log2(radii))
    layers = [np.flatnonzero(layer_of == layer) for layer in np.unique(layer_of)]
    indexed = [(layer, KDTree(points[layer], boxsize=1)) for layer in layers]
    edges = []
    for (first, tree), (second, other) in itertools.combinations_with_replacement(indexed, 2):
        farthest = radii[first].max() * radii[second].max()
        near = tree.sparse_distance_matrix(other, farthest, p=np.inf, output_type="ndarray")
        ends = np.array([first[near["i"]], second[near["j"]]])
        edges.append(ends[:, near["v"] <= radii[ends].prod(axis=0)])
    return from_edges(len(points), *np.concatenate(edges, axis=1))


def merged_cograph(n, *, series_root):
    """Give 2 to 8 random roots a parent until one is left. Types alternate from there down."""
    rng = np.random.default_rng(0)
    # A root is its vertices, and the edges among them if it is a series node.
    roots = [(np.array([vertex]), np.zeros((1, 1), bool)) for vertex in range(n)]
    while len(roots) > 1:
        count = min(rng.integers(2, 9), len(roots))
        children = [roots.pop(rng.integers(len(roots))) for _ in range(count)]
        vertices = np.concatenate([below for below, _ in children])
        edges, start = np.ones((len(vertices), len(vertices)), bool), 0
        for below, inner in children:
            edges[start : start + len(below), start : start + len(below)] = ~inner
            start += len(below)
        roots.append((vertices, edges))
    vertices, edges = roots[0]
    return from_edges(n, *vertices[np.argwhere(edges == series_root).T])
