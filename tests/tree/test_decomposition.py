"""The members of ModularDecomposition, each against its definition."""

import copy
import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import modecomp as mc
from tests import graphs, oracle

EXAMPLE = [6, 5, 6, 5, 6, 6, -1], [0, 0, 0, 0, 0, 1, 3], [0, 1, 3, 2, 4]


def random_digraph(n, density, rng):
    if rng.random() < 0.4:
        return graphs.relabelled(np.tri(n, k=-1, dtype=bool), rng)
    return (rng.random((n, n)) < density) & ~np.eye(n, dtype=bool)


@pytest.fixture(scope="module")
def cases():
    rng = np.random.default_rng(4)
    matrices = [
        graphs.planted(n, rng, make_quotient)
        for n in range(1, 15)
        for make_quotient in (graphs.random_graph, random_digraph) * 3
    ]
    return [(matrix, mc.ModularDecomposition(*oracle.decompose(matrix))) for matrix in matrices]


def test_shape_queries(cases):
    for matrix, tree in cases:
        G = nx.DiGraph((above, node) for node, above in enumerate(tree.parent.tolist()))
        position = tree.order.tolist().index
        below = [
            sorted({node, *nx.descendants(G, node)} & set(range(len(matrix))), key=position)
            for node in range(tree.n_nodes)
        ]
        for node in range(tree.n_nodes):
            children = sorted(G[node], key=lambda child: position(below[child][0]))
            holder = {v: index for index, child in enumerate(children) for v in below[child]}
            assert tree.leaves(node).tolist() == below[node]
            assert tree.children(node).tolist() == children
            assert tree.size[node] == len(below[node])
            assert tree.depth[node] == nx.shortest_path_length(G, tree.root, node)
            assert tree.partition(node).tolist() == [holder.get(v, -1) for v in range(len(matrix))]
        primes = np.flatnonzero(tree.node_type == mc.NodeType.PRIME)
        assert tree.modular_width == max((len(G[node]) for node in primes), default=0)
        assert np.array_equal(tree.partition(), tree.partition(tree.root))


@pytest.mark.parametrize(("kind", "arcs"), [("all", {0, 2}), ("true", {2}), ("false", {0})])
def test_twin_classes(cases, kind, arcs):
    for matrix, tree in cases:
        first_twin = list(range(len(matrix)))
        for u, v in combinations(range(len(matrix)), 2):
            if (
                int(matrix[u, v]) + matrix[v, u] in arcs
                and len(oracle.closure(matrix, [u, v])) == 2
            ):
                first_twin[v] = min(first_twin[v], u)
        expected = np.unique(first_twin, return_inverse=True)[1]
        assert tree.twin_classes(kind).tolist() == expected.tolist()


def test_smallest_module(cases, rng):
    for matrix, tree in cases:
        for count in [1, 2, 2, 2, 2, 3, 3, 4]:
            vertices = rng.integers(len(matrix), size=count)
            expected = sorted(oracle.closure(matrix, vertices))
            assert tree.smallest_module(vertices).tolist() == expected
        assert tree.smallest_module(set()).tolist() == []


def test_to_networkx():
    G = mc.ModularDecomposition(*EXAMPLE, labels=list("abcde")).to_networkx()
    assert list(G[6]) == [0, 5, 2, 4]
    assert list(G[5]) == [1, 3]
    assert G.nodes[3] == {"node_type": mc.NodeType.LEAF, "size": 1, "label": "d"}
    assert G.nodes[5] == {"node_type": mc.NodeType.PARALLEL, "size": 2}


def test_the_tree_without_vertices():
    tree = mc.modular_decomposition(np.zeros((0, 0)))
    assert (tree.n_vertices, tree.n_nodes, tree.root, tree.modular_width) == (0, 0, -1, 0)
    for array in (*tree, tree.order, tree.size, tree.depth, tree.partition(), tree.twin_classes()):
        assert array.shape == (0,)
    assert len(tree.to_networkx()) == 0
    assert tree == mc.ModularDecomposition([], [])
    assert repr(tree) == "ModularDecomposition of 0 vertices"


def test_arrays_are_typed_read_only_and_copied():
    parent = np.int32(EXAMPLE[0])
    tree = mc.ModularDecomposition(parent, EXAMPLE[1], labels=np.arange(5))
    parent[0] = 5
    assert oracle.as_lists(tree) == EXAMPLE
    assert [array.dtype for array in (*tree, tree.order)] == [np.int32, np.uint8, np.int32]
    derived = tree.size, tree.depth, tree.labels, tree.children(6), tree.leaves(6)
    assert not any(array.flags.writeable for array in (*tree, tree.order, *derived))
    with pytest.raises(AttributeError):
        tree.size = None


def test_equality_ignores_labels_but_not_order():
    plain, named = (mc.ModularDecomposition(*EXAMPLE, labels=x) for x in (None, "abcde"))
    assert plain == named
    assert hash(plain) == hash(named)
    assert plain != EXAMPLE
    forward, back = (mc.ModularDecomposition([2, 2, -1], [0, 0, 4], x) for x in ([0, 1], [1, 0]))
    assert forward != back


def test_saved_trees_come_back(cases, tmp_path):
    for _, tree in cases:
        np.savez(tmp_path / "t.npz", parent=tree.parent, node_type=tree.node_type, order=tree.order)
        with np.load(tmp_path / "t.npz") as arrays:
            assert mc.ModularDecomposition(**arrays) == tree
        assert pickle.loads(pickle.dumps(tree)) == copy.deepcopy(tree) == tree


def test_a_pickle_keeps_labels_and_names_no_private_module():
    labels = ["b", 7, (1, 2), None, "007"]
    stored = pickle.dumps(mc.ModularDecomposition(*EXAMPLE, labels=labels))
    assert pickle.loads(stored).labels.tolist() == labels
    assert b"modecomp." not in stored


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        (([2, 2, -1], [0, 0]), "3 entries, but node_type has 2"),
        (([2, 2, -1], [0, 0, 5]), "node_type holds 5"),
        (([2, 2, -1], [0, 1, 0]), "leaves must come first"),
        (([2, 2, 2], [0, 0, 1]), "must be the root"),
        (([2, -1, -1], [0, 0, 1]), "node 1 needs a later node"),
        (([2, 3, -1], [0, 0, 1]), "node 1 needs a later node"),
        (([1, 2, -1], [0, 0, 1]), "node 0 has a leaf as its parent"),
        (([2, 2, 3, -1], [0, 0, 1, 2]), "node 3 is an inner node with fewer than two"),
        (([-1], [1]), "fewer than two"),
        (([2, 2, -1], [0, 0, 3]), "only two children"),
        (([3, 3, 4, 4, -1], [0, 0, 0, 1, 1]), "node 3 has a parent of its own type"),
        (([5, 5, 4, 4, 6, 6, -1], [0, 0, 0, 0, 2, 2, 1]), "post-order"),
        (([2, 2, -1], [0, 0, 4]), "needs order"),
        (([2, 2, -1], [0, 0, 1], [0, 0]), "each of the 2 vertices once"),
        (([2, 2, -1], [0, 0, 1], [1, 0]), "ascending"),
        ((*EXAMPLE[:2], [0, 1, 2, 3, 4]), "together"),
        (([[2, 2, -1]], [0, 0, 1]), "1-D"),
    ],
)
def test_arrays_that_are_no_canonical_tree(arrays, message):
    with pytest.raises(ValueError, match=message):
        mc.ModularDecomposition(*arrays)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda tree: tree.children(7), ValueError),
        (lambda tree: tree.leaves(-1), ValueError),
        (lambda tree: tree.partition(1.0), TypeError),
        (lambda tree: tree.twin_classes("both"), ValueError),
        (lambda tree: tree.smallest_module([0, 5]), ValueError),
        (lambda tree: tree.smallest_module([True, False]), TypeError),
        (lambda tree: tree.smallest_module(3), TypeError),
        (lambda tree: mc.ModularDecomposition(tree.parent * 1.0, tree.node_type), TypeError),
        (lambda tree: mc.ModularDecomposition(*tree, labels=["a"]), ValueError),
        (lambda tree: mc.ModularDecomposition(*tree, labels=set("abcde")), TypeError),
        (lambda tree: mc.ModularDecomposition(*tree, labels=[[]] * 5), TypeError),
    ],
)
def test_bad_arguments(call, error):
    with pytest.raises(error, match=r"must|range|labels"):
        call(mc.ModularDecomposition(*EXAMPLE))


def test_repr_stays_short_and_harmless():
    n = 2000
    deep = [n, *range(n, 2 * n - 1), *range(n + 1, 2 * n - 1), -1], [0] * n + [2, 1] * 999 + [2]
    text = repr(mc.ModularDecomposition(*deep, labels=["\x1b[2J" * 99] * n))
    assert text.startswith("ModularDecomposition of 2,000 vertices")
    assert len(text) < 1000
    assert "\x1b" not in text
