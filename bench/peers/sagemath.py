"""SageMath's Graph.modular_decomposition, from the package passagemath-graphs."""

import importlib.util
import multiprocessing
from collections import Counter

from scipy import sparse

from bench.timing import best_time

# Past these, building SageMath's graph and running it once take minutes.
MAX_VERTICES = 60_000
MAX_EDGES = 350_000
TIME_LIMIT = 60


def why_absent():
    return None if importlib.util.find_spec("sage") else "passagemath-graphs is not installed"


def run(A):
    """Return the time and the counts, or two Nones if the graph is too much for SageMath."""
    if why_absent() or A.shape[0] > MAX_VERTICES or A.nnz > 2 * MAX_EDGES:
        return None, None
    # In a process of its own, since it may overflow the stack, and installs signal handlers.
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_measure, [A]).get(TIME_LIMIT)
        except (multiprocessing.TimeoutError, RecursionError):
            return None, None


def _measure(A):
    import passagemath_graphs  # noqa: F401 (initialises SageMath)
    from sage.graphs.graph import Graph

    edges = list(zip(*(ends.tolist() for ends in sparse.triu(A).nonzero()), strict=True))
    graph = Graph([range(A.shape[0]), edges], format="vertices_and_edges")
    counts, unread = Counter(), [graph.modular_decomposition()]
    while unread:
        node = unread.pop()
        if isinstance(node, tuple):
            counts[node[0].name] += 1
            unread.extend(node[1])
    seconds = best_time(graph.modular_decomposition, runs=1)
    return seconds, (counts["PARALLEL"], counts["SERIES"], counts["PRIME"])
