"""Each generator stays in its class, and varies within it."""

from collections import Counter
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

import modecomp as mc
from modecomp.generators import (
    random_chordal_graph,
    random_cograph,
    random_modular_graph,
    random_permutation_graph,
)
from tests import oracle


def is_comparability(matrix):
    """Gallai's test: no arc forces its own reverse."""
    forcing = nx.Graph()
    for a, b, c in permutations(range(len(matrix)), 3):
        if matrix[a, b] and matrix[a, c] and not matrix[b, c]:
            forcing.add_edges_from([((a, b), (a, c)), ((b, a), (c, a))])
    return not any((b, a) in arcs for arcs in nx.connected_components(forcing) for a, b in arcs)


def test_cographs_have_no_prime_node():
    for seed in range(60):
        assert oracle.PRIME not in oracle.decompose(random_cograph(12, rng=seed))[1]


def test_a_large_cotree_is_neither_flat_nor_a_path():
    tree = mc.modular_decomposition(random_cograph(5000, rng=0))
    assert tree.modular_width == 0
    assert 6 < tree.depth.max() < 60
    assert tree.n_nodes > 6000


@pytest.mark.parametrize("directed", [False, True])
def test_small_modular_graphs_nest_every_type_in_every_other(directed):
    nestings = set()
    for seed in range(100):
        parent, kind, _ = oracle.decompose(random_modular_graph(14, directed=directed, rng=seed))
        nestings |= {(kind[above], kind[node]) for node, above in enumerate(parent[:-1])}
    kinds = [oracle.PARALLEL, oracle.SERIES, oracle.PRIME] + [oracle.LINEAR] * directed
    assert nestings >= set(permutations(kinds, 2))


def test_prime_nodes_nest():
    trees = (mc.modular_decomposition(random_modular_graph(60, rng=seed)) for seed in range(100))
    assert any(
        (kind[parent[:-1]][kind[:-1] == oracle.PRIME] == oracle.PRIME).any()
        for parent, kind in trees
    )


def test_a_large_modular_graph_resembles_a_network():
    n = 20_000
    A = random_modular_graph(n, rng=0)
    tree = mc.modular_decomposition(A)
    assert n / 2 < tree.modular_width < 0.9 * n
    assert tree.depth.max() >= 5
    assert np.diff(A.indptr).max() > 100
    counts = Counter(tree.node_type.tolist())
    assert min(counts[oracle.PARALLEL], counts[oracle.SERIES]) > n / 50
    assert counts[oracle.PRIME] > 10


def test_chordal_graphs_are_chordal_and_connected():
    for seed in range(100):
        n = 2 + seed % 30
        G = nx.Graph(random_chordal_graph(n, rng=seed))
        assert nx.is_chordal(G)
        assert nx.is_connected(G) == (G.number_of_edges() >= n - 1)
    assert nx.is_chordal(nx.Graph(random_chordal_graph(200, rng=0)))


def test_permutation_graphs_and_their_complements_are_comparability_graphs():
    assert not is_comparability(nx.to_numpy_array(nx.cycle_graph(5)))
    for seed in range(60):
        matrix = random_permutation_graph(12, rng=seed).toarray()
        assert is_comparability(matrix)
        assert is_comparability(~matrix)


@pytest.mark.parametrize(
    ("generate", "count"),
    [
        (random_cograph, 10),
        # A triangle and an isolated vertex have enough edges to be connected, so never occur.
        (random_chordal_graph, 9),
        (random_permutation_graph, 11),
        (random_modular_graph, 11),
    ],
)
def test_variety_on_four_vertices(generate, count):
    # On four vertices, the degrees tell all graphs apart.
    graphs = (generate(4, n_edges=3 if seed > 60 else None, rng=seed) for seed in range(160))
    assert len({tuple(sorted(np.diff(A.indptr))) for A in graphs}) == count
