"""Graphs for the tests of weak chordality, and the definition to hold them to."""

import networkx as nx
import numpy as np
from scipy import sparse

from modecomp.generators import random_permutation_graph
from tests.classes.definitions import complement


def has_long_hole(matrix):
    """Extend each chordless path from its smallest vertex, until it closes."""
    near = [set(np.flatnonzero(row).tolist()) for row in matrix]
    paths = [[u, v] for u in range(len(matrix)) for v in near[u] if v > u]
    while paths:
        first, *inner, last = path = paths.pop()
        for vertex in near[last].difference(path, *(near[v] for v in inner)):
            if vertex > first and vertex not in near[first]:
                paths.append([*path, vertex])
            elif vertex > first and len(path) >= 4:
                return True
    return False


def is_weakly_chordal(matrix):
    return not has_long_hole(matrix) and not has_long_hole(complement(matrix))


def is_obstruction(matrix, kind, cycle):
    among = matrix[np.ix_(cycle, cycle)]
    ring = nx.to_numpy_array(nx.cycle_graph(len(cycle)), dtype=bool)
    wanted = {"hole": ring, "antihole": complement(ring)}[kind]
    return len(set(cycle)) == len(cycle) >= 5 and np.array_equal(among, wanted)


def hiding(pattern, n, n_edges, rng):
    """A permutation graph in which one edge is shared with a hole or an antihole.

    That edge is a clique cutset, so the pattern is the only obstruction. Return the graph in a
    random order, and the vertices of the pattern.
    """
    host = sparse.triu(random_permutation_graph(n, n_edges=n_edges, rng=rng)).tocoo()
    rows, columns = np.nonzero(np.triu(pattern))
    size, shared = n + len(pattern) - 2, rng.integers(n_edges)
    place = np.empty(len(pattern), int)
    place[[rows[0], columns[0]]] = host.row[shared], host.col[shared]
    place[np.delete(np.arange(len(pattern)), [rows[0], columns[0]])] = np.arange(n, size)
    number = rng.permutation(size)
    ends = number[np.r_[host.row, place[rows]]], number[np.r_[host.col, place[columns]]]
    A = sparse.csr_array((np.ones(len(ends[0])), ends), shape=(size, size))
    return (A + A.T).astype(bool), set(number[place].tolist())


def ring(length):
    return nx.to_numpy_array(nx.cycle_graph(length), dtype=bool)


def slow_member():
    """A weakly chordal graph on which the test takes many seconds."""
    return random_permutation_graph(1500, n_edges=500_000, rng=0)
