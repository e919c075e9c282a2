"""The recognisers, against the census, the definitions and their own certificates."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import modecomp as mc
from tests.classes.definitions import IS_MEMBER
from tests.classes.members import member, with_a_pair_flipped
from tests.graphs import all_on_eight_vertices, atlas, planted, relabelled

# The members on 0 to 8 vertices, up to isomorphism.
CENSUS = {
    "cograph": [1, 1, 2, 4, 10, 24, 66, 180, 522],
    "threshold": [1, 1, 2, 4, 8, 16, 32, 64, 128],
    "bipartite": [1, 1, 2, 3, 7, 13, 35, 88, 303],
    "chordal": [1, 1, 2, 4, 10, 27, 94, 393, 2119],
    "interval": [1, 1, 2, 4, 10, 27, 92, 369, 1807],
    "comparability": [1, 1, 2, 4, 11, 33, 144, 824, 6793],
    "permutation": [1, 1, 2, 4, 11, 33, 142, 776, 5699],
}
each_class = pytest.mark.parametrize("name", CENSUS)


def proven(A, name):
    """The certificate, once it has been verified and the plain test has agreed."""
    certificate = mc.recognize(A, name)
    assert certificate.verify(A) is True
    assert getattr(mc, f"is_{name}")(A) is certificate.member is bool(certificate)
    return certificate


@each_class
def test_census_up_to_seven_vertices(name, rng):
    counts = Counter(len(matrix) for matrix in atlas() if proven(relabelled(matrix, rng), name))
    assert [counts[n] for n in range(8)] == CENSUS[name][:8]


@pytest.mark.slow
@each_class
def test_census_on_eight_vertices(name, rng):
    answers = [proven(relabelled(matrix, rng), name).member for matrix in all_on_eight_vertices()]
    assert sum(answers) == CENSUS[name][8]


@each_class
def test_small_graphs_against_the_definition(name, rng):
    for n in list(range(2, 11)) * 3:
        for matrix in planted(n, rng), with_a_pair_flipped(member(name, n, rng), rng):
            assert proven(matrix, name).member == IS_MEMBER[name](matrix)


@each_class
@pytest.mark.parametrize("rounds", [30, pytest.param(1500, marks=pytest.mark.slow)])
def test_members_and_near_misses(name, rounds, rng):
    misses = 0
    for n in rng.integers(8, 120, rounds):
        matrix = member(name, n, rng)
        assert proven(matrix, name)
        misses += not proven(with_a_pair_flipped(matrix, rng), name)
    assert misses >= rounds // 10


@pytest.mark.parametrize("rounds", [40, pytest.param(3000, marks=pytest.mark.slow)])
def test_chordal_graphs_are_interval_graphs_or_have_a_triple(rounds, rng):
    graphs = [member("chordal", n, rng) for n in rng.integers(6, 60, rounds)]
    assert {proven(A, "interval").kind for A in graphs} == {"intervals", "asteroidal_triple"}


@each_class
def test_diagonals_and_wide_indices(name, rng):
    for n in range(2, 20):
        clean = member(name, n, rng)
        for matrix in clean, with_a_pair_flipped(clean, rng):
            A = sparse.csr_array(matrix | np.diag(rng.random(n) < 0.5))
            A.indptr, A.indices = A.indptr.astype(np.int64), A.indices.astype(np.int64)
            assert proven(A, name).member == mc.recognize(matrix, name).member


def _long_claw(n):
    G = nx.Graph()
    for leg in range(3):
        nx.add_path(G, [-1, *range(leg, n, 3)])
    return G


@pytest.mark.parametrize(
    ("G", "name", "kind"),
    [
        (nx.cycle_graph(3001), "bipartite", "odd_cycle"),
        (nx.cycle_graph(3000), "chordal", "hole"),
        (nx.cycle_graph(3000), "interval", "hole"),
        (nx.cycle_graph(3001), "comparability", "forcing_walk"),
        (nx.cycle_graph(3000), "permutation", "complement_forcing_walk"),
        (_long_claw(3000), "interval", "asteroidal_triple"),
        (nx.complement(nx.cycle_graph(6)), "permutation", "forcing_walk"),
        (nx.path_graph(4), "threshold", "P4"),
        (nx.cycle_graph(4), "threshold", "C4"),
        (nx.complement(nx.cycle_graph(4)), "threshold", "2K2"),
        (nx.bull_graph(), "cograph", "P4"),
    ],
)
def test_each_kind_of_obstruction(G, name, kind):
    assert proven(nx.to_scipy_sparse_array(G), name).kind == kind


@each_class
def test_bad_graphs_are_refused(name):
    for call in getattr(mc, f"is_{name}"), lambda A: mc.recognize(A, name):
        with pytest.raises(ValueError, match=r"not symmetric.*as_adjacency"):
            call([[0, 1], [0, 0]])
        with pytest.raises(TypeError, match="a graph must be"):
            call("graph")


def test_bad_names_and_options_are_refused():
    with pytest.raises(ValueError, match=r"unknown class 'planar'.*'cograph'.*'permutation'"):
        mc.recognize([[0]], "planar")
    with pytest.raises(TypeError, match="must be a string"):
        mc.recognize([[0]], None)
    with pytest.raises(TypeError, match="unknown option 'check'"):
        mc.recognize([[0]], "comparability", check=False)
    with pytest.raises(ValueError, match="2 labels for 1 vertices"):
        mc.recognize([[0]], "chordal", labels="ab")
