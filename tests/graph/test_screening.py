"""The gate's quick checks agree with the plain statements of what they check."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy import sparse

from modecomp import traversal
from modecomp.graph._screening import are_finite_and_nonzero, is_sorted_and_in_range


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
def test_every_small_pattern(dtype):
    values = [np.iinfo(dtype).min, -1, 0, 1, 2, 3, np.iinfo(dtype).max]
    for count in range(4):
        for indices, cuts in product(product(values, repeat=count), product(range(4), repeat=2)):
            if not cuts[0] <= cuts[1] <= count:
                continue
            indptr = [0, *cuts, count]
            rows = [[-1, *indices[start:stop], 3] for start, stop in pairwise(indptr)]
            expected = all(left < right for row in rows for left, right in pairwise(row))
            assert (
                is_sorted_and_in_range(np.array(indptr, dtype), np.array(indices, dtype))
                == expected
            )


@pytest.mark.parametrize("position", [1, 2**16 - 1, 2**16, 2**16 + 1, 69_999])
def test_one_flaw_in_a_long_row(position):
    n = 70_000
    indptr, indices = np.r_[0, np.full(n, n)], np.arange(n)
    assert is_sorted_and_in_range(indptr, indices)
    indices[position] -= 1
    assert not is_sorted_and_in_range(indptr, indices)

    values = np.resize([5e-324, -1.0, np.finfo(float).max, np.finfo(float).min], n)
    assert are_finite_and_nonzero(values)
    for flaw in (0.0, -0.0, np.inf, -np.inf, np.nan, -np.nan):
        values[position] = flaw
        assert not are_finite_and_nonzero(values)


def test_searches_read_what_the_full_gate_reads():
    def matrix(values, indices):
        A = sparse.csr_array((3, 3))
        A.data, A.indices, A.indptr = np.array(values), np.array(indices), np.array([0, 2, 2, 2])
        return A

    for A, order in [
        (matrix([1.0, 1.0], [2, 1]), [0, 1, 2]),
        (matrix([1.0, -1.0], [1, 1]), [0]),
        (matrix([0.0, 1.0], [1, 2]), [0, 2]),
    ]:
        assert traversal.breadth_first_forest(A, 0)[0].tolist() == order
    for A, message in [(matrix([1, 1], [1, 3]), "index 3"), (matrix([1, np.nan], [1, 2]), "nan")]:
        with pytest.raises(ValueError, match=message):
            traversal.depth_first_forest(A)
