"""Linear extensions, transitive orientations, and all that takes complemented rows."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import modecomp as mc
from tests.classes.definitions import (
    complement,
    is_chordal,
    is_comparability,
    is_linear_extension,
    is_transitive,
)
from tests.classes.members import member, with_a_pair_flipped
from tests.forms import stored_as
from tests.graphs import atlas, relabelled


def test_orientations_are_transitive(rng):
    for n in [1, 2, 3, *rng.integers(4, 90, 60)]:
        matrix = member(rng.choice(["comparability", "bipartite", "permutation"]), n, rng)
        A = sparse.csr_array(matrix | np.diag(rng.random(n) < 0.1))
        order = mc.linear_extension(A)
        assert order.dtype == np.int32
        assert is_linear_extension(matrix, order)
        assert np.array_equal(order, mc.linear_extension(A, check=False))

        oriented = mc.transitive_orientation(A)
        assert isinstance(oriented, sparse.csr_array)
        assert (oriented.dtype, oriented.nnz) == (bool, matrix.sum() // 2)
        arcs = oriented.toarray()
        assert is_transitive(arcs)
        assert np.array_equal(arcs[np.ix_(order, order)], np.triu(matrix[np.ix_(order, order)]))
        assert np.array_equal(A.toarray() & ~np.eye(n, dtype=bool), matrix)


def test_no_vertices():
    empty = np.zeros((0, 0))
    assert mc.linear_extension(empty).shape == (0,)
    assert mc.transitive_orientation(empty).shape == (0, 0)


@pytest.mark.parametrize("function", [mc.linear_extension, mc.transitive_orientation])
def test_other_graphs_are_refused_with_a_proof(function):
    G = nx.cycle_graph("vwxyz")
    with pytest.raises(mc.GraphClassError, match=r"not a comparability graph.*[v-z], ") as caught:
        function(G)
    assert isinstance(caught.value, ValueError)
    assert not caught.value.certificate
    assert caught.value.certificate.verify(G)


def test_without_the_check_any_graph_gets_an_order():
    assert sorted(mc.linear_extension(nx.petersen_graph(), check=False)) == list(range(10))
    with pytest.raises(TypeError, match="check must be True or False"):
        mc.linear_extension([[0]], check="no")


def _small_and_near_members(name, rng):
    yield from (relabelled(matrix, rng) for matrix in atlas()[:209] + atlas()[209::15])
    for n in rng.integers(8, 22, 25):
        matrix = member(name, n, rng)
        yield from [matrix, with_a_pair_flipped(matrix, rng), complement(matrix)]


def test_linear_extensions_on_complemented_rows(rng):
    for matrix in _small_and_near_members("comparability", rng):
        G = stored_as(matrix, rng)
        if is_comparability(matrix):
            assert is_linear_extension(matrix, mc.linear_extension(G))
        else:
            with pytest.raises(mc.GraphClassError) as caught:
                mc.linear_extension(G)
            assert caught.value.certificate.verify(matrix)


def test_chordality_on_complemented_rows(rng):
    for matrix in _small_and_near_members("chordal", rng):
        assert mc.is_chordal(stored_as(matrix, rng)) is is_chordal(matrix)


def test_complements_too_large_to_build():
    """A path's complement has one transitive orientation and its reverse."""
    n = 200_000
    rows = np.ones(n, bool)
    G = mc.ComplementedGraph(sparse.diags([1.0, 1.0], [-1, 1], shape=(n, n)), rows)
    order = mc.linear_extension(G)
    steps = np.sign(np.argsort(order)[2:] - np.argsort(order)[:-2])
    assert abs(steps.sum()) == n - 2
    assert not mc.is_chordal(G)

    hub = (np.ones(n - 1), (np.zeros(n - 1, int), np.arange(1, n)))
    star = mc.as_adjacency(sparse.coo_array(hub, shape=(n, n)), directed=False)
    assert mc.is_chordal(mc.ComplementedGraph(star, rows))


@pytest.mark.parametrize("function", [mc.is_chordal, mc.linear_extension])
def test_complemented_forms_that_are_not_taken(function):
    G = mc.ComplementedGraph(np.zeros((3, 3)), [True, True, False])
    with pytest.raises(ValueError, match="not symmetric"):
        function(G)
    with pytest.raises(ValueError, match=r"tocsr\(\)"):
        function(G | G.T)


@pytest.mark.parametrize("function", [mc.is_interval, mc.transitive_orientation])
def test_other_functions_ask_for_the_matrix(function):
    with pytest.raises(TypeError, match=r"tocsr\(\)"):
        function(mc.ComplementedGraph(np.zeros((3, 3)), [True] * 3))
