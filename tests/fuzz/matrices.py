"""Sparse matrices whose arrays were edited, through the gate and every method.

The expected graph is read from the arrays entry by entry, since SciPy itself would crash.
"""

import pickle

import numpy as np
from scipy import sparse

import modecomp as mc
from modecomp.decompose._methods import METHODS
from tests import oracle
from tests.fuzz.edits import edited, pick, small_graph

ARRAYS = {
    "csr": ["indptr", "indices", "indices", "data"],
    "csc": ["indptr", "indices", "data"],
    "bsr": ["indptr", "indices", "data"],
    "coo": ["row", "col", "data"],
    "dia": ["offsets", "data"],
    "lil": ["rows", "data"],
}
LARGEST_FOR_THE_ORACLE = 12


def trial(rng):
    A = random_matrix(rng)
    edit_count = rng.integers(4)
    for _ in range(edit_count):
        edit(A, pick(rng, ARRAYS[A.format]), rng)
    directed = pick(rng, [None, False, True])
    expected = expected_graph(A, directed)
    before = state(A)
    try:
        found = mc.as_adjacency(A, directed=directed)
    except (ValueError, TypeError):
        assert edit_count or expected is None, vars(A)
        found = None
    if found is not None:
        assert np.array_equal(found.toarray(), expected), (directed, vars(A))
    check_methods(A, directed, None if found is None else expected)
    assert state(A) == before, vars(A)
    return found is not None


def check_methods(A, directed, graph):
    """Every method refuses what the gate does. Large graphs are checked against each other."""
    trees = []
    for method in ["auto", *METHODS]:
        try:
            tree = mc.modular_decomposition(A, directed=directed, method=method)
        except (ValueError, TypeError):
            is_digraph = graph is not None and (graph != graph.T).any()
            assert graph is None or (is_digraph and method != "auto"), (method, vars(A))
        else:
            assert graph is not None, (method, vars(A))
            trees.append(oracle.as_lists(tree))
    if graph is not None:
        if len(graph) <= LARGEST_FOR_THE_ORACLE:
            trees.append(oracle.decompose(graph))
        else:
            trees.append(oracle.as_lists(mc.modular_decomposition(graph, directed=True)))
        assert all(tree == trees[-1] for tree in trees), (directed, vars(A))


def random_matrix(rng):
    graph = small_graph(rng, pick(rng, [4, 8, 8, 12, 70]), directed=rng.random() < 0.3)
    n = len(graph)
    values = (graph | np.diag(rng.random(n) < pick(rng, [0, 0.5]))) * rng.choice([1, -1], (n, n))
    A = sparse.csr_array(values.astype(pick(rng, ["?", "i1", "i8", "f4", "f8", "c16"])))
    if rng.random() < 0.5:
        A.indptr, A.indices = A.indptr.astype(np.int64), A.indices.astype(np.int64)
    format = pick(rng, ["csr"] * 4 + [key for key in ARRAYS if n < 40 or key != "dia"])
    if format == "bsr":
        return A.tobsr([pick(rng, [k for k in (1, 2, 3) if n % k == 0]) for _ in range(2)])
    return A.asformat(format)


def edit(A, name, rng):
    if A.format == "lil":
        if A.shape[0]:
            lists, row = getattr(A, name), rng.integers(A.shape[0])
            lists[row] = edited(np.array(lists[row] or np.zeros(0, int)), rng).tolist()
    elif name in ("row", "col") and hasattr(A, "coords"):
        # Newer SciPy casts what is assigned to `row` and `col`.
        coords = dict(zip(("row", "col"), A.coords, strict=True))
        A.coords = tuple((coords | {name: edited(coords[name], rng)}).values())
    else:
        setattr(A, name, edited(getattr(A, name), rng))


def state(A):
    return [pickle.dumps(getattr(A, name).tolist()) for name in ARRAYS[A.format]]


def expected_graph(A, directed):
    """The boolean matrix that the arrays mean, or None if they mean none."""
    n = A.shape[0]
    try:
        sums = np.zeros((n, n), A.dtype)
        with np.errstate(all="ignore"):
            for row, column, value in ENTRIES[A.format](A, n):
                if not (0 <= row < n and 0 <= column < n):
                    return None
                if row != column:
                    sums[row, column] += np.array(value, A.dtype)
        if not np.isfinite(sums).all():
            return None
    # Of an integer outside the dtype, NumPy 1 only warns.
    except (ValueError, TypeError, IndexError, ArithmeticError, DeprecationWarning):
        return None
    graph = sums != 0
    if directed is None and (graph != graph.T).any():
        return None
    return graph if directed else graph | graph.T


def compressed_entries(A, row_count):
    indptr, indices = A.indptr.tolist(), A.indices.tolist()
    if len(indptr) != row_count + 1 or indptr[0] != 0 or sorted(indptr) != indptr:
        raise ValueError
    for row in range(row_count):
        for k in range(indptr[row], indptr[row + 1]):
            yield row, indices[k], A.data[k]


def bsr_entries(A, n):
    _, height, width = A.data.shape
    for row, column, block in compressed_entries(A, n // height):
        for (i, j), value in np.ndenumerate(block):
            yield row * height + i, column * width + j, value


def dia_entries(A, n):
    for offset, diagonal in zip(A.offsets.tolist(), A.data, strict=True):
        for column, value in enumerate(diagonal[:n]):
            if 0 <= column - offset < n:
                yield column - offset, column, value


def lil_entries(A, n):
    for row in range(n):
        for column, value in zip(A.rows[row], A.data[row], strict=True):
            yield row, column + 0, value


ENTRIES = {
    "csr": compressed_entries,
    "csc": lambda A, n: ((i, j, value) for j, i, value in compressed_entries(A, n)),
    "bsr": bsr_entries,
    "coo": lambda A, n: zip(A.row.tolist(), A.col.tolist(), A.data, strict=True),
    "dia": dia_entries,
    "lil": lil_entries,
}
