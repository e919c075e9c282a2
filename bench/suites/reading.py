"""Read numeric edge lists, beside networkx.read_edgelist."""

import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
from scipy import sparse

import modecomp as mc
from bench.timing import Table, best_time, peak_bytes, ratio

LINES_AT_ONCE = 100_000


def edge_lists(line_count, rng):
    """Yield two lists with a mean of 20 lines at a vertex, and one with 4."""
    yield "random", rng.integers(line_count // 10, size=(line_count, 2))
    half = rng.integers(line_count // 10, size=(line_count // 2, 2))
    yield "each edge both ways", np.concatenate([half, half[:, ::-1]])
    names = rng.integers(10**12, size=line_count // 2)
    yield "sparse, names of 12 digits", rng.choice(names, (line_count, 2))


def write(path, pairs):
    with path.open("w") as file:
        for start in range(0, len(pairs), LINES_AT_ONCE):
            block = pairs[start : start + LINES_AT_ONCE]
            file.write("%d %d\n" * len(block) % tuple(block.ravel().tolist()))


def check(A, labels, pairs):
    names, ends = np.unique(pairs.ravel(), return_inverse=True)
    tails, heads = ends[0::2], ends[1::2]
    arcs = sparse.csr_array((tails != heads, (tails, heads)), shape=A.shape)
    if not np.array_equal(labels, names) or (arcs + arcs.T != A).nnz:
        raise SystemExit("read_graph gave a wrong graph")


def networkx_seconds(path, n):
    """One run, as it takes over a minute at full size."""
    start = time.perf_counter()
    G = nx.read_edgelist(path, nodetype=int)
    seconds = time.perf_counter() - start
    if len(G) != n:
        raise SystemExit("NetworkX read another graph")
    return seconds


def run(options):
    line_count = 10 * options.edges
    print(f"Edge lists of {line_count:,} lines. NetworkX reads the first alone.\n")
    columns = ("vertices", "seconds", "NetworkX", "speed-up", "result MB", "peak / result")
    table = Table("list", *columns, width=26)
    with TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for name, pairs in edge_lists(line_count, np.random.default_rng(0)):
            write(path, pairs)
            read = partial(mc.read_graph, path)
            A, labels = read()
            check(A, labels, pairs)
            n, size = len(labels), sum(a.nbytes for a in (A.indptr, A.indices, A.data, labels))
            del A, labels
            seconds, peak = best_time(read, runs=1), peak_bytes(read)
            theirs = None if table.rows else networkx_seconds(path, n)
            table.add(name, n, seconds, theirs, ratio(theirs, seconds), size / 1e6, peak / size)
    table.summarize("seconds", "peak / result")
