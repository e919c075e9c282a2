"""The modular decomposition by brute force. It shares no code with the package."""

import re
from itertools import combinations

import numpy as np

TYPE_NAMES = ["LEAF", "PARALLEL", "SERIES", "PRIME", "LINEAR"]
LEAF, PARALLEL, SERIES, PRIME, LINEAR = range(5)


def dense(A):
    """A boolean copy without the diagonal."""
    matrix = np.asarray(A.toarray() if hasattr(A, "toarray") else A) != 0
    np.fill_diagonal(matrix, False)
    return matrix


def splitters(matrix, members):
    """Which vertices outside a boolean mask tell two of its members apart."""
    out, into = matrix[members], matrix[:, members]
    return ~members & ((out.any(0) & ~out.all(0)) | (into.any(1) & ~into.all(1)))


def closure(matrix, vertices):
    """The smallest module that holds some vertices: add splitters until there is none."""
    members = np.zeros(len(matrix), bool)
    members[list(vertices)] = True
    while (new := splitters(matrix, members)).any():
        members |= new
    return frozenset(np.flatnonzero(members).tolist())


def all_modules(matrix):
    """Try every non-empty set of vertices."""
    n = len(matrix)
    sets = (np.arange(1, 2**n)[:, None] >> np.arange(n)) & 1
    size = sets.sum(1, keepdims=True)
    alike = np.ones(sets.shape, bool)
    for arcs in (sets @ matrix, sets @ matrix.T):
        alike &= (arcs == 0) | (arcs == size) | (sets == 1)
    return [frozenset(np.flatnonzero(row).tolist()) for row in sets[alike.all(1)]]


def overlap(a, b):
    return bool(a & b) and not (a <= b or b <= a)


def strong_modules(matrix):
    n = len(matrix)
    if n <= 8:
        modules = all_modules(matrix)
        return {a for a in modules if not any(overlap(a, b) for b in modules)}
    # Too many sets to try. A strong module is the closure of a pair, or the union of a family of
    # such closures that overlap each other.
    unseen = {closure(matrix, pair) for pair in combinations(range(n), 2)}
    strong = {frozenset([vertex]) for vertex in range(n)}
    while unseen:
        family = [unseen.pop()]
        for member in family:
            joining = {other for other in unseen if overlap(member, other)}
            unseen -= joining
            family.extend(joining)
        strong.add(frozenset().union(*family))
    return strong


def decompose(A):
    """The canonical arrays of a small graph or digraph, as three lists."""
    matrix = dense(A)
    strong = sorted(strong_modules(matrix), key=len, reverse=True)

    def subtree(module):
        if len(module) == 1:
            return min(module)
        children = []
        for other in strong:
            if other < module and not any(other <= child for child in children):
                children.append(other)
        children.sort(key=min)
        picks = [min(child) for child in children]
        quotient, k = matrix[np.ix_(picks, picks)], len(children)
        out_degrees = quotient.sum(1).tolist()
        if not quotient.any():
            kind = PARALLEL
        elif quotient.sum() == k * (k - 1):
            kind = SERIES
        elif sorted(out_degrees) == list(range(k)) and not (quotient & quotient.T).any():
            kind = LINEAR
            children = [children[out_degrees.index(degree)] for degree in reversed(range(k))]
        else:
            kind = PRIME
        return kind, [subtree(child) for child in children]

    return arrays_of(subtree(strong[0]), len(matrix)) if strong else ([], [], [])


def arrays_of(nested, n):
    """Number a tree of nested pairs (type, children) in post-order."""
    parent, node_type, order = [-1] * n, [LEAF] * n, []

    def number(subtree):
        if isinstance(subtree, int):
            order.append(subtree)
            return subtree
        kind, children = subtree
        for child in [number(child) for child in children]:
            parent[child] = len(parent)
        parent.append(-1)
        node_type.append(kind)
        return len(parent) - 1

    number(nested)
    return parent, node_type, order


def parse(text, n):
    """The arrays of a tree written like ``PRIME(0,PARALLEL(1,3),2,4)``."""
    open_lists = [[]]
    for token in re.findall(r"[A-Z]+|\d+|\)", text):
        if token == ")":
            open_lists.pop()
        elif token.isdigit():
            open_lists[-1].append(int(token))
        else:
            open_lists[-1].append((TYPE_NAMES.index(token), []))
            open_lists.append(open_lists[-1][-1][1])
    return arrays_of(open_lists[0][0], n)


def as_lists(tree):
    return tree.parent.tolist(), tree.node_type.tolist(), tree.order.tolist()
