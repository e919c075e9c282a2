"""minimum_coloring: a proper colouring is minimal if a clique needs all its colours."""

import networkx as nx
import numpy as np
import pytest

import modecomp as mc
from tests import graphs
from tests.optimize import reference


def assert_minimal(colors, matrix):
    largest = max(map(len, nx.find_cliques(nx.from_numpy_array(matrix))), default=0)
    assert colors.dtype == np.int32
    assert not (matrix & (colors[:, None] == colors)).any()
    assert np.unique(colors).tolist() == list(range(largest))


def test_all_small_graphs():
    refused = 0
    for matrix in graphs.atlas()[:209]:
        if mc.is_chordal(matrix) or mc.is_comparability(matrix):
            assert_minimal(mc.minimum_coloring(matrix), matrix)
            continue
        with pytest.raises(mc.GraphClassError, match="not chordal, and not") as caught:
            mc.minimum_coloring(matrix)
        assert not caught.value.certificate.member
        assert caught.value.certificate.verify(matrix)
        refused += 1
    assert refused > 5


def test_larger_graphs_with_loops(rng):
    for _ in range(15):
        for matrix in [reference.chordal_graph(60, rng), reference.poset_graph(40, 0.12, rng)]:
            matrix = graphs.relabelled(matrix, rng)
            assert_minimal(mc.minimum_coloring(matrix | np.eye(len(matrix), dtype=bool)), matrix)


def test_the_certificate_has_the_labels():
    with pytest.raises(mc.GraphClassError) as caught:
        mc.minimum_coloring(nx.cycle_graph("vwxyz"))
    assert caught.value.certificate.labels.tolist() == list("vwxyz")
