"""Edited arrays given to `ModularDecomposition`, which must take the canonical trees alone."""

import pickle
from itertools import pairwise

import numpy as np

import modecomp as mc
from tests import oracle
from tests.fuzz.edits import edited, pick
from tests.oracle import LEAF, LINEAR, PRIME


def trial(rng):
    n = int(rng.integers(pick(rng, [4, 9, 30])))
    lists = oracle.arrays_of(random_tree(rng.permutation(n).tolist(), rng), n) if n else [[]] * 3
    arrays = [np.array(values, pick(rng, [np.int32, np.int64])) for values in lists]
    for which in rng.integers(3, size=rng.integers(4)):
        arrays[which] = edited(arrays[which], rng)
    if rng.random() < 0.4:
        arrays.pop()
    expected = canonical(*arrays)
    try:
        tree = mc.ModularDecomposition(*arrays)
    except (ValueError, TypeError):
        assert expected is None or any(array.dtype == object for array in arrays), arrays
        return False
    assert oracle.as_lists(tree) == expected, arrays
    check_queries(tree, rng)
    return True


def random_tree(vertices, rng, above=None):
    """Nested pairs (type, children), as `oracle.arrays_of` takes them."""
    if len(vertices) == 1:
        return vertices[0]
    cuts = sorted({0, len(vertices), *rng.integers(1, len(vertices), rng.integers(1, 5)).tolist()})
    parts = [vertices[start:stop] for start, stop in pairwise(cuts)]
    kind = pick(rng, [k for k in (1, 2, LINEAR) if k != above] + [PRIME] * 2 * (len(parts) > 2))
    parts = parts if kind == LINEAR else sorted(parts, key=min)
    return kind, [random_tree(part, rng, kind) for part in parts]


def canonical(parent, node_type, order=None):
    """The three lists if the arrays are a canonical tree, and otherwise None."""
    given = [array for array in (parent, node_type, order) if array is not None]
    if any(array.ndim != 1 or (array.size and array.dtype.kind not in "iu") for array in given):
        return None
    given = [array.tolist() for array in given]
    parent, node_type = given[:2]
    n = node_type.count(LEAF)
    if len(parent) != len(node_type) or (order is None and LINEAR in node_type):
        return None
    visits = list(range(n)) if order is None else given[2]
    if sorted(visits) != list(range(n)) or node_type[:n] != [LEAF] * n:
        return None
    subtrees, leaves = list(range(n)), [[vertex] for vertex in range(n)]
    for node, kind in list(enumerate(node_type))[n:]:
        children = [child for child in range(node) if parent[child] == node]
        if kind not in range(5) or len(children) < 2 + (kind == PRIME):
            return None
        if kind != PRIME and any(node_type[child] == kind for child in children):
            return None
        rank = visits.index if kind == LINEAR else int
        children.sort(key=lambda child: min(map(rank, leaves[child])))
        subtrees.append((kind, [subtrees[child] for child in children]))
        leaves.append([vertex for child in children for vertex in leaves[child]])
    lists = oracle.arrays_of(subtrees[-1], n) if subtrees else ([], [], [])
    is_whole = len(lists[2]) == n
    return lists if is_whole and list(lists[: len(given)]) == given else None


def check_queries(tree, rng):
    parent, _, order = oracle.as_lists(tree)
    ancestors = [[] for _ in parent]
    for node in reversed(range(len(parent))):
        ancestors[node] = [node, *(ancestors[parent[node]] if parent[node] >= 0 else [])]
    assert tree.depth.tolist() == [len(path) - 1 for path in ancestors]
    for node in range(len(parent)):
        below = [vertex for vertex in order if node in ancestors[vertex]]
        assert (tree.leaves(node).tolist(), tree.size[node]) == (below, len(below))
        assert set(tree.children(node).tolist()) == {c for c, p in enumerate(parent) if p == node}
    held = rng.permutation(len(order))[:2]
    assert set(held) <= set(tree.smallest_module(held))
    assert len(tree.twin_classes()) == len(tree.partition()) == len(order)
    assert repr(tree)
    assert pickle.loads(pickle.dumps(tree)) == tree
