"""Measure work memory, and the cost of a call on a tiny graph."""

from functools import partial

import numpy as np
from scipy.sparse import csgraph

import modecomp as mc
from bench import families
from bench.timing import Table, peak_bytes, side_by_side, timer

METHODS = ["sieve", "fracture"]


def run(options):
    print("Peak bytes a vertex, with the result, on prime graphs with float64 values.\n")
    table = Table("graph", "vertices", "edges", *options.methods)
    n = options.edges // 10
    for degree in (4, 20, 100):
        A = (families.uniform(n * (degree - 2) // 2, degree - 2) + families.path(n - 1)).tocsr()
        A = A.astype(np.float64)
        calls = [partial(mc.modular_decomposition, A, method=m) for m in options.methods]
        table.add(f"mean degree {degree}", n, A.nnz // 2, *(peak_bytes(call) / n for call in calls))

    print("\nMicroseconds for a CSR matrix with 10 vertices.\n")
    table = Table("values", "modular_decomposition", "connected_components")
    for dtype in ("bool", "float64"):
        A = families.uniform(15, degree=3).astype(dtype)
        calls = [partial(mc.modular_decomposition, A), partial(csgraph.connected_components, A)]
        table.add(dtype, *(seconds * 1e6 for seconds in side_by_side(*map(timer, calls))))
