"""The pass that checks a pattern, in vector and in portable code."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

from modecomp.graph._audit import VECTORIZED, audit_pattern
from tests import graphs


@pytest.fixture(params=[(v, t) for v in {False, VECTORIZED} for t in (np.int32, np.int64)], ids=str)
def audit(request):
    vectorized, dtype = request.param

    def run(A, **options):
        arrays = A.indptr.astype(dtype), A.indices.astype(dtype)
        return audit_pattern(*arrays, vectorized=vectorized, **options)

    return run


@pytest.fixture
def symmetric(rng):
    """Several chunks of entries, in rows that are empty, short and long."""
    keep = rng.choice([0, 0.1, 1], 200)
    return graphs.random_graph(200, np.outer(keep, keep), rng)


def test_one_changed_entry_is_always_seen(audit, symmetric, rng):
    assert audit(sparse.csr_array(symmetric)) == (True, True, True, False, True)
    for row, column in [(0, 0), (199, 199), *rng.integers(200, size=(200, 2))]:
        matrix = symmetric.copy()
        matrix[row, column] ^= True
        assert audit(sparse.csr_array(matrix)) == (True, True, row == column, row == column, True)


def test_a_fault_at_any_position_is_seen(audit, symmetric):
    A = sparse.csr_array(symmetric)
    for k in [*range(1, 40), *range(2030, 2070), *range(A.nnz - 20, A.nnz)]:
        right = A.indices[k]
        A.indices[k] = A.indices[k - 1]
        falls = np.flatnonzero(np.diff(A.indices) <= 0) + 1
        assert audit(A).sorted == np.isin(falls, A.indptr).all()
        for A.indices[k] in (-1, 200):
            assert not audit(A).in_range
        A.indices[k] = right


@pytest.mark.parametrize("bits", [1, 2, 3, 4, 5])
def test_arcs_that_cancel_under_a_polynomial_hash_are_seen(audit, bits):
    """Directions in the Thue-Morse pattern cancel in every polynomial of degree below `bits`."""
    steps = np.arange(2**bits)
    forward = np.array([int(step).bit_count() % 2 for step in steps], bool)
    for start in range(0, 96, 8):
        moving = start + steps
        for other in (0 * steps + 300, moving + 200, 400 - moving):
            arcs = np.where(forward, moving, other), np.where(forward, other, moving)
            assert not audit(sparse.csr_array((steps + 1, arcs), shape=(401, 401))).symmetric


def test_a_weight_that_is_no_arc_is_seen_at_any_position(audit, symmetric):
    A = sparse.csr_array(symmetric)
    weights = np.resize([5e-324, -1.0, np.finfo(float).max, np.finfo(float).min], A.nnz)
    assert audit(A, weights=weights).weights_are_arcs
    for k in [*range(9), *range(2040, 2057), *range(A.nnz - 9, A.nnz)]:
        for weights[k] in (0.0, -0.0, np.inf, -np.inf, np.nan, -np.nan):
            assert not audit(A, weights=weights).weights_are_arcs
        weights[k] = 1


def test_workers_share_the_pass(audit):
    A = sparse.csr_array(~np.eye(1501, dtype=bool))
    weights = np.ones(A.nnz)
    shared = partial(audit, A, weights=weights, workers=2)
    assert shared() == (True, True, True, False, True)
    A.indices[-1], weights[-1] = 1500, 0
    assert shared() == (True, True, False, True, False)
    A.indices[A.nnz // 2] = A.indices[A.nnz // 2 - 1]
    assert not shared().sorted
