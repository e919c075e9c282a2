"""Time the searches against SciPy's, and on complements against the sparse graphs themselves."""

import math
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import modecomp as mc
from bench import families
from bench.timing import Table, ratio, side_by_side, timer
from modecomp import traversal


def random_digraph(m):
    n = m // 4
    arcs = np.random.default_rng(0).integers(n, size=(2, 2 * m))
    return mc.as_adjacency(sparse.coo_array((np.ones(2 * m), arcs), shape=(n, n)), directed=True)


def shuffled_grid(m):
    return families.shuffled(families.grid(m))


def same_tree(ours, theirs):
    return np.array_equal(ours[0], theirs[0]) and np.array_equal(ours[-1], theirs[1].clip(-1))


def same_classes(ours, theirs):
    pairs = ours[1].astype(np.int64) * ours[0] + theirs[1]
    return ours[0] == theirs[0] == len(np.unique(pairs))


def counterparts(A):
    """Our call, SciPy's, and what it means that they agree."""
    start = int(np.diff(A.indptr).argmax())
    for ours, theirs in [
        (traversal.breadth_first_forest, csgraph.breadth_first_order),
        (traversal.depth_first_forest, csgraph.depth_first_order),
    ]:
        yield partial(ours, A, start), partial(theirs, A, start), same_tree
    for ours, connection in [
        (traversal.connected_components, "weak"),
        (traversal.strong_components, "strong"),
    ]:
        theirs = partial(csgraph.connected_components, A, connection=connection)
        yield partial(ours, A), theirs, same_classes


def against_scipy(edges):
    print(f"SciPy's time over ours, at {edges:,} edges. SciPy converts any values but float64.\n")
    columns = ["breadth first", "depth first", "connected", "strong"]
    table = Table("graph", *columns, width=28)
    for family in [
        families.uniform,
        random_digraph,
        families.power_law,
        families.dense,
        shuffled_grid,
        families.grid,
        families.path,
    ]:
        graph = family(edges)
        for dtype in ("bool", "float64"):
            speedups = []
            for ours, theirs, agree in counterparts(graph.astype(dtype)):
                assert agree(ours(), theirs())
                speedups.append(ratio(*side_by_side(timer(theirs), timer(ours))))
            table.add(f"{family.__name__}, {dtype}", *speedups)
    table.summarize(*columns)


def check_complement(A, F):
    """The complement of a large sparse graph is one block, and its trees use no edge of that."""
    n = A.shape[0]
    for search in (traversal.breadth_first_forest, traversal.depth_first_forest):
        parent = search(F)[-1]
        assert np.flatnonzero(parent < 0).tolist() == [0]
        assert not A[np.arange(1, n), parent[1:]].any()
    assert traversal.connected_components(F)[0] == traversal.strong_components(F)[0] == 1
    assert traversal.biconnected_components(F)[0].tolist() == [0, n]
    assert set(traversal.lex_bfs(F)[n - A.indptr[1] :]) == set(A.indices[: A.indptr[1]])


def acyclic_pair(A):
    """The edges of A pointed upward; and the same, but with all upward arcs in the first rows."""
    upward = sparse.triu(A, format="csr")
    n, dense_count = A.shape[0], math.isqrt(A.shape[0])
    downward = sparse.csr_array(np.tri(dense_count, dtype=bool))
    downward.resize(dense_count, n)
    stored = sparse.vstack([downward, upward[dense_count:]])
    F = mc.ComplementedGraph(stored, np.arange(n) < dense_count)
    assert len(traversal.longest_path(F)) == dense_count + len(
        traversal.longest_path(upward[dense_count:, dense_count:])
    )
    return upward, F


def on_complements(edges):
    A = families.uniform(edges)
    F = mc.complement(A)
    check_complement(A, F)
    print(f"\nMilliseconds on a random graph with {A.shape[0]:,} vertices and {edges:,} edges.\n")
    table = Table("search", "graph", "complement", "ratio")
    acyclic = acyclic_pair(A)
    for search, graphs in [
        (traversal.breadth_first_forest, (A, F)),
        (traversal.depth_first_forest, (A, F)),
        (traversal.lex_bfs, (A, F)),
        (traversal.connected_components, (A, F)),
        (traversal.strong_components, (A, F)),
        (traversal.biconnected_components, (A, F)),
        (traversal.topological_sort, acyclic),
        (traversal.longest_path, acyclic),
    ]:
        plain, complemented = side_by_side(*(timer(search, G) for G in graphs))
        table.add(search.__name__, plain * 1e3, complemented * 1e3, complemented / plain)
    print("\nThe last two need no cycles: edges point upward, and only the first rows are dense.")


def run(options):
    against_scipy(options.edges)
    on_complements(4 * options.edges)
