"""Both kinds of disjoint sets, against plain models."""

import numpy as np
import pytest

from modecomp.structures._union_find import TreeUnionFind, UnionFind

FORESTS = {
    "path": lambda nodes, rng: nodes - 1,
    "star": lambda nodes, rng: np.minimum(nodes - 1, 0),
    "binary": lambda nodes, rng: (nodes - 1) // 2,
    "roots": lambda nodes, rng: np.full_like(nodes, -1),
    "bushy": lambda nodes, rng: rng.integers(-1, nodes),
    "stringy": lambda nodes, rng: np.maximum(nodes - rng.integers(1, 6, len(nodes)), -1),
    "brooms": lambda nodes, rng: nodes // 31 * 31 - 1,
}


@pytest.mark.parametrize("n", [1, 2, 10, 200])
def test_sets_match_a_labelling(n, rng):
    sets, label = UnionFind(n), np.arange(n)
    for first, second in rng.integers(n, size=(2 * n, 2)):
        sets.merge(first, second)
        label[label == label[first]] = label[second]
        roots = np.array([sets.root_of(element) for element in range(n)])
        assert (label[roots] == label).all()
        assert len(set(roots)) == len(set(label))


@pytest.mark.parametrize("shape", FORESTS)
@pytest.mark.parametrize("n", [0, 1, 32, 65, 500])
@pytest.mark.parametrize("order", ["random", "upward", "downward"])
def test_tree_sets_are_named_by_their_highest_node(shape, n, order, rng):
    parent = FORESTS[shape](np.arange(n), rng).astype(np.int32)
    sets, top = TreeUnionFind(parent), np.arange(n)
    nodes = np.flatnonzero(parent >= 0)
    for node in {"random": rng.permutation(nodes), "upward": nodes[::-1], "downward": nodes}[order]:
        sets.merge_with_parent(node)
        top[top == node] = top[parent[node]]
        for asked in rng.integers(n, size=3):
            assert sets.top_of(asked) == top[asked]
    assert [sets.top_of(node) for node in range(n)] == top.tolist()
    for root in np.flatnonzero(parent < 0):
        with pytest.raises(ValueError, match="is a root"):
            sets.merge_with_parent(root)


@pytest.mark.parametrize("parent", [[0], [1, -1], [-1, -2]])
def test_parents_must_come_first(parent):
    with pytest.raises(ValueError, match="-1 or a smaller node"):
        TreeUnionFind(np.array(parent, np.int32))


def test_elements_must_exist():
    with pytest.raises(ValueError, match="out of range"):
        UnionFind(3).merge(0, 3)
    with pytest.raises(ValueError, match="out of range"):
        TreeUnionFind(np.array([-1, 0], np.int32)).top_of(-1)
