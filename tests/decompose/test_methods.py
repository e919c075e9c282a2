"""What every method must get right. A new line in the method table is tested here at once."""

from functools import cache

import numpy as np
import pytest
from scipy import sparse

import modecomp as mc
from modecomp.decompose._methods import METHODS
from tests import graphs, oracle

# Graphs on which other implementations once failed.
REGRESSIONS = [
    (5, "0-1 0-3 0-4 1-2 2-3", "PRIME(0,PARALLEL(1,3),2,4)"),
    (
        7,
        "0-1 0-2 0-3 0-4 0-5 0-6 1-2 1-3 1-4 2-3 2-4 3-4",
        "SERIES(0,PARALLEL(SERIES(1,2,3,4),5,6))",
    ),
    (7, "0-1 0-2 0-5 0-6 1-2 1-6 3-5 3-6 4-5 4-6 5-6", "PRIME(0,1,2,PARALLEL(3,4),5,6)"),
    (7, "0-5 0-6 1-5 1-6 2-3 2-4 2-5 2-6 3-4 3-6 5-6", "PRIME(PARALLEL(0,1),2,3,4,5,6)"),
    (
        10,
        "0-1 0-2 0-3 1-2 1-3 2-3 3-4 4-5 4-6 4-7 4-8 4-9 5-6 6-7 6-8 7-8 8-9",
        "PRIME(SERIES(0,1,2),3,4,PRIME(5,6,7,8,9))",
    ),
    (
        9,
        "0-1 0-2 0-3 0-4 0-6 0-7 0-8 1-3 1-4 1-5 1-6 1-7 1-8 2-3 2-4 2-5 2-8 3-4 3-6 3-7 3-8 "
        "4-5 4-8 5-6 5-7 6-8 7-8",
        "SERIES(PARALLEL(SERIES(0,3,8),5),PRIME(1,2,4,PARALLEL(6,7)))",
    ),
    (1, "", "0"),
    (2, "0-1", "SERIES(0,1)"),
    (
        10,
        "0-2 0-5 0-6 1-2 1-5 1-6 2-4 2-7 2-8 3-5 3-6 3-7 3-8 4-6 4-8 4-9 5-6 5-7 6-7",
        "PRIME(PARALLEL(0,1),2,3,4,5,6,7,8,9)",
    ),
    (9, "0-7 1-4 2-4 2-7 2-8 4-5", "PARALLEL(PRIME(0,PARALLEL(1,5),2,4,7,8),3,6)"),
    (8, "0-3 0-7 1-3 1-6 2-3 2-4 2-5 3-4 3-6 3-7 4-5 4-6", "PRIME(SERIES(0,7),1,2,3,4,5,6)"),
]

pytestmark = pytest.mark.parametrize("method", METHODS)


@cache
def small_cases():
    rng = np.random.default_rng(1)
    matrices = [graphs.relabelled(matrix, rng) for matrix in graphs.atlas() for _ in range(3)]
    return [(matrix, oracle.decompose(matrix)) for matrix in matrices]


@cache
def planted_cases():
    rng = np.random.default_rng(2)
    sizes = [*rng.integers(9, 30, 150), *rng.integers(66, 100, 12)]
    matrices = [graphs.planted(n, rng) for n in sizes]
    return [(matrix, oracle.decompose(matrix)) for matrix in matrices]


def lists(A, method):
    return oracle.as_lists(mc.modular_decomposition(A, method=method))


def test_every_graph_up_to_seven_vertices(method):
    for matrix, expected in small_cases():
        assert lists(matrix, method) == expected


@cache
def cases_on_eight_vertices():
    rng = np.random.default_rng(8)
    matrices = [graphs.relabelled(matrix, rng) for matrix in graphs.all_on_eight_vertices()]
    return [(matrix, oracle.decompose(matrix)) for matrix in matrices]


@pytest.mark.slow
def test_every_graph_on_eight_vertices(method):
    for matrix, expected in cases_on_eight_vertices():
        assert lists(matrix, method) == expected


def test_planted_modules(method):
    for matrix, expected in planted_cases():
        assert lists(matrix, method) == expected


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
def test_any_diagonal_in_either_index_width(method, dtype, rng):
    for matrix, expected in planted_cases():
        A = sparse.csr_array(matrix | np.diag(rng.random(len(matrix)) < rng.choice([0.5, 1])))
        A.indptr, A.indices = A.indptr.astype(dtype), A.indices.astype(dtype)
        assert lists(A, method) == expected


@pytest.mark.parametrize(("n", "edges", "tree"), REGRESSIONS)
def test_regressions(method, n, edges, tree):
    assert lists(graphs.from_pairs(n, edges), method) == oracle.parse(tree, n)


@cache
def threshold_graph(n):
    joins_the_earlier = np.tri(n, k=-1, dtype=bool) & (np.arange(n) % 2 == 1)[:, None]
    return sparse.csr_array(joins_the_earlier | joins_the_earlier.T)


def test_a_tree_five_thousand_levels_deep(method):
    n = 5002
    parent, node_type, order = lists(threshold_graph(n), method)
    assert parent == [n, *range(n, 2 * n - 1), *range(n + 1, 2 * n - 1), -1]
    assert node_type[n:] == [oracle.SERIES, oracle.PARALLEL] * (n // 2 - 1) + [oracle.SERIES]
    assert order == list(range(n))
