"""Random partially complemented graphs, each with the dense matrix that it means."""

import numpy as np

from modecomp import ComplementedGraph

FORMS = ["rows", "transpose", "sides", "sides transposed", "union"]


def stored_as(matrix, rng, sides=None):
    """The graph of a matrix, with a random choice of complemented rows."""
    rows = rng.random(len(matrix)) < rng.choice([0, 0.2, 0.5, 0.8, 1])
    possible = True if sides is None else sides[:, None] != sides
    return ComplementedGraph(matrix ^ (rows[:, None] & possible), rows, sides=sides)


def in_form(form, matrix, rng):
    """Return a graph in one of FORMS, and its matrix. Sides take some arcs away."""
    n = len(matrix)
    if form == "union":
        picks = rng.integers(3, size=(n, n))
        shares = [matrix & ((picks == pick) | (rng.random((n, n)) < 0.2)) for pick in range(3)]
        graphs, matrices = zip(
            *(in_form(rng.choice(FORMS[:-1]), share, rng) for share in shares), strict=True
        )
        return graphs[0] | graphs[1] | graphs[2], np.any(matrices, axis=0)
    sides = (rng.random(n) < rng.choice([0.1, 0.5])).astype(int) if "sides" in form else None
    if sides is not None:
        matrix = matrix & (sides[:, None] != sides)
    if "transpose" in form:
        return stored_as(matrix.T, rng, sides).T, matrix
    return stored_as(matrix, rng, sides), matrix


def random_digraph(n, rng):
    """Sparse, dense or mixed, with rows of very different lengths."""
    densities = [0, 1 / (n + 1), 2 / (n + 1), 0.5, 0.95, 1]
    per_row = rng.choice(densities, n if rng.random() < 0.3 else 1)
    return (rng.random((n, n)) < per_row[:, None]) & ~np.eye(n, dtype=bool)


def sizes(repeats=4):
    return [*range(14), 25, 40] * repeats
