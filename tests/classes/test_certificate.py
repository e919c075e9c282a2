"""Certificates: what `verify` accepts, and how they are made, shown and pickled."""

import pickle
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest

import modecomp as mc
from tests.classes.definitions import IS_MEMBER, complement, is_linear_extension
from tests.classes.members import member, with_a_pair_flipped
from tests.graphs import from_pairs, planted


def _is_order(matrix, order):
    return sorted(order) == list(range(len(matrix)))


def _induces(matrix, vertices, pattern):
    return (
        len(set(vertices)) == len(vertices) == len(pattern)
        and (matrix[np.ix_(vertices, vertices)] == nx.to_numpy_array(pattern)).all()
    )


def _is_cotree(matrix, tree):
    (parent, node_type), n = tree, len(matrix)
    nodes = range(len(parent))
    if not (
        parent[-1:] == [-1]
        and all(max(node + 1, n) <= parent[node] < len(parent) for node in nodes[:-1])
        and node_type[:n] == [0] * n
        and all(node_type[node] in (1, 2) and parent.count(node) > 1 for node in nodes[n:])
    ):
        return False

    def meet(u, v):
        return u if u == v else meet(parent[min(u, v)], max(u, v))

    return all(matrix[u, v] == (node_type[meet(u, v)] == 2) for u, v in combinations(range(n), 2))


def _is_triple(matrix, triple):
    G = nx.from_numpy_array(matrix)
    return _induces(matrix, triple, nx.empty_graph(3)) and all(
        nx.has_path(G.subgraph(set(G) - set(G[w])), u, v) for u, v, w in permutations(triple)
    )


def _is_forcing_walk(matrix, walk):
    one_back, two_back = np.roll(walk, 1), np.roll(walk, 2)
    return len(walk) % 2 and matrix[walk, one_back].all() and not matrix[walk, two_back].any()


def _has_edges_where(matrix, is_edge):
    return all(matrix[u, v] == is_edge(u, v) for u, v in combinations(range(len(matrix)), 2))


# Each kind by its plain definition, on lists whose vertices are in range.
DEFINITIONS = {
    "cotree": _is_cotree,
    "P4": lambda A, w: _induces(A, w, nx.path_graph(4)),
    "C4": lambda A, w: _induces(A, w, nx.cycle_graph(4)),
    "2K2": lambda A, w: _induces(A, w, nx.Graph([(0, 1), (2, 3)])),
    "hole": lambda A, w: len(w) > 3 and _induces(A, w, nx.cycle_graph(len(w))),
    "odd_cycle": lambda A, w: len(w) % 2 and len(set(w)) == len(w) and A[w, np.roll(w, 1)].all(),
    "asteroidal_triple": _is_triple,
    "forcing_walk": _is_forcing_walk,
    "complement_forcing_walk": lambda A, w: _is_forcing_walk(complement(A), w),
    "linear_extension": is_linear_extension,
    "creation_order": lambda A, w: (
        _is_order(A, w) and all(len(set(A[v, w[:i]])) < 2 for i, v in enumerate(w))
    ),
    "elimination_order": lambda A, w: (
        _is_order(A, w) and all(A[v, x] for u, v, x in combinations(w, 3) if A[u, v] and A[u, x])
    ),
    "sides": lambda A, w: (
        len(w) == len(A) and set(w) <= {0, 1} and all(w[u] != w[v] for u, v in np.argwhere(A))
    ),
    "intervals": lambda A, w: (
        len(w) == len(A)
        and all(left <= right for left, right in w)
        and _has_edges_where(A, lambda u, v: w[u][0] <= w[v][1] and w[v][0] <= w[u][1])
    ),
    "two_orders": lambda A, w: (
        all(_is_order(A, order) for order in w)
        and _has_edges_where(A, lambda u, v: len({o.index(u) < o.index(v) for o in w}) == 2)
    ),
}


def _tampered(witness, n, rng):
    """The witness with one entry changed, two swapped, one dropped or repeated, or reversed."""
    changed, swapped = witness.copy(), witness.copy()
    i, j = rng.integers(witness.size, size=2)
    changed.flat[i] = rng.integers(n)
    swapped.flat[[i, j]] = witness.flat[[j, i]]
    axis = int(witness.ndim == 2 and witness.shape[0] == 2)
    k = rng.integers(witness.shape[axis])
    repeated = np.insert(witness, k, witness.take(k, axis), axis)
    return [changed, swapped, np.delete(witness, k, axis), repeated, np.flip(witness)]


def test_verify_is_the_definition_on_tampered_witnesses_and_graphs(rng):
    verdicts = set()
    for name, n in product(IS_MEMBER, [4, 5, 6, 7, 8, 9] * 3):
        co_bipartite, tree = complement(member("bipartite", n, rng)), member("chordal", n + 4, rng)
        for matrix in member(name, n, rng), planted(n, rng), co_bipartite, tree:
            certificate = mc.recognize(matrix, name)
            kind, witness = certificate.kind, certificate.witness
            cases = [(matrix, witness), (with_a_pair_flipped(matrix, rng), witness)]
            for A, claimed in cases + [(matrix, w) for w in _tampered(witness, n, rng)]:
                verdict = mc.Certificate(name, kind, claimed).verify(A)
                assert verdict is bool(DEFINITIONS[kind](A, claimed.tolist())), (kind, A, claimed)
                verdicts.add((kind, verdict))
    assert verdicts == set(product(DEFINITIONS, [True, False]))


@pytest.mark.parametrize("name", IS_MEMBER)
def test_wild_values_and_other_sizes_fail_without_harm(name, rng):
    for matrix in member(name, 7, rng), nx.to_numpy_array(nx.cycle_graph(7)):
        certificate = mc.recognize(matrix, name)
        assert not certificate.verify(np.zeros((0, 0)))
        assert not certificate.verify([[0]])
        for index, value in product(range(certificate.witness.size), [-2, -(2**31), 2**31 - 1]):
            witness = certificate.witness.copy()
            witness.flat[index] = value
            wild = mc.Certificate(name, certificate.kind, witness)
            is_valid = wild.kind == "intervals" and DEFINITIONS[wild.kind](matrix, witness.tolist())
            assert wild.verify(matrix) == is_valid
            assert repr(wild)


def test_short_cycles_prove_nothing():
    triangle = from_pairs(3, "0-1 1-2 0-2")
    assert not mc.Certificate("chordal", "hole", [0, 1, 2]).verify(triangle)
    assert not mc.Certificate("comparability", "forcing_walk", [0, 1, 2]).verify(triangle)
    assert not mc.Certificate("bipartite", "odd_cycle", [0]).verify([[1]])
    assert not mc.Certificate("permutation", "complement_forcing_walk", [0]).verify([[0]])
    assert not mc.Certificate("chordal", "hole", []).verify(triangle)


@pytest.mark.parametrize(
    ("arguments", "labels", "error", "message"),
    [
        (("planar", "hole", [0]), None, ValueError, "unknown class"),
        (("chordal", "P4", [0]), None, ValueError, "'elimination_order', 'hole'"),
        (("chordal", 4, [0]), None, TypeError, "kind must be a string"),
        (("chordal", "hole", [0.5]), None, TypeError, "must hold integers"),
        (("chordal", "hole", [[0]]), None, ValueError, r"shape \(k,\), not \(1, 1\)"),
        (("chordal", "hole", None), None, ValueError, "shape"),
        (("chordal", "hole", [2**31]), None, ValueError, "out of range"),
        (("interval", "intervals", [[0, 1, 2]]), None, ValueError, r"shape \(k, 2\)"),
        (("permutation", "two_orders", [[0]]), None, ValueError, r"shape \(2, k\)"),
        (("chordal", "hole", [0, 1, 2, 3]), "abc", ValueError, "none for vertex 3"),
        (("chordal", "hole", [-1]), "abc", ValueError, "none for vertex -1"),
        (("bipartite", "sides", [0, 1]), "abc", ValueError, "3 labels for 2 vertices"),
        (("cograph", "cotree", [[-1], [0]]), "ab", ValueError, "2 labels for 1 vertices"),
        (("chordal", "hole", [0]), 3, TypeError, "labels must list"),
    ],
)
def test_the_constructor_refuses(arguments, labels, error, message):
    with pytest.raises(error, match=message):
        mc.Certificate(*arguments, labels=labels)


def test_a_certificate_cannot_be_changed():
    mine = np.arange(4, dtype=np.int32)
    certificate = mc.Certificate("chordal", "hole", mine, labels=iter("abcd"))
    mine[0] = 3
    assert certificate.witness.tolist() == [0, 1, 2, 3]
    assert certificate.labels.tolist() == list("abcd")
    with pytest.raises(ValueError, match="WRITEABLE"):
        certificate.witness.setflags(write=True)
    with pytest.raises(AttributeError):
        certificate.kind = "elimination_order"


@pytest.mark.parametrize(
    ("arguments", "labels", "text"),
    [
        (("threshold", "2K2", [3, 2, 1, 0]), "abcd", "not a threshold graph (2K2: d, c, b, a)"),
        (("bipartite", "sides", [0, 1]), "ab", "bipartite (sides: a=0, b=1)"),
        (("interval", "intervals", [[0, 1]]), None, "an interval graph (intervals: 0=[0, 1])"),
        (("cograph", "cotree", [[2, 2, -1], [0, 0, 1]]), "ab", "a cograph (cotree: 3 nodes)"),
        (("chordal", "elimination_order", []), None, "chordal (elimination order: empty)"),
        (
            ("permutation", "two_orders", [[0, 1], [1, 0]]),
            "ab",
            "a permutation graph (two orders: a, b and b, a)",
        ),
        (
            ("chordal", "hole", range(5000)),
            None,
            "not chordal (hole: 0, 1, 2, 3, 4, 5, 6, 7, ... 4,992 more)",
        ),
        (
            ("bipartite", "odd_cycle", [0, 1, 2]),
            ["\x1b[2J", "a\nb", "x" * 99],
            rf"not bipartite (odd cycle: \x1b[2J, a\nb, {'x' * 21}...)",
        ),
    ],
)
def test_text(arguments, labels, text):
    certificate = mc.Certificate(*arguments, labels=labels)
    assert (str(certificate), repr(certificate)) == (text, f"<Certificate: {text}>")


def test_labels_come_from_the_argument_or_from_networkx():
    G = nx.grid_2d_graph(2, 2)
    assert "(1, 0)" in str(mc.recognize(G, "chordal"))
    assert mc.recognize(G, "chordal", labels="wxyz").labels.tolist() == list("wxyz")
    assert mc.recognize(nx.to_numpy_array(G), "chordal").labels is None


@pytest.mark.parametrize("name", IS_MEMBER)
def test_pickles(name):
    for G in nx.cycle_graph("vwxyz"), nx.path_graph("xyz"), nx.Graph():
        certificate = mc.recognize(G, name)
        data = pickle.dumps(certificate)
        loaded = pickle.loads(data)
        assert b"modecomp." not in data
        assert (loaded, hash(loaded), str(loaded)) == (
            certificate,
            hash(certificate),
            str(certificate),
        )
        assert loaded.verify(G)


def test_equality_and_a_damaged_pickle():
    hole = mc.Certificate("chordal", "hole", [0, 1, 2, 3])
    assert hole == mc.Certificate("chordal", "hole", [0, 1, 2, 3], labels="abcd")
    assert hole != mc.Certificate("interval", "hole", [0, 1, 2, 3])
    assert hole != mc.Certificate("chordal", "hole", [1, 2, 3, 0])
    assert hole != "hole"
    with pytest.raises(ValueError, match="unknown kind"):
        pickle.loads(pickle.dumps(hole).replace(b"hole", b"mole"))


def test_the_error_pickles():
    with pytest.raises(mc.GraphClassError) as caught:
        mc.linear_extension(nx.cycle_graph(5))
    loaded = pickle.loads(pickle.dumps(caught.value))
    assert type(loaded) is mc.GraphClassError
    assert (str(loaded), loaded.certificate) == (str(caught.value), caught.value.certificate)
