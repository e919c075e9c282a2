"""Time the recognisers against SageMath and NetworkX, with their proofs, and at growing sizes."""

from functools import partial

import networkx as nx
import numpy as np
from networkx.algorithms.threshold import is_threshold_graph

import modecomp as mc
from bench import families
from bench.members import DEGREE, MEMBERS
from bench.peers import sagemath
from bench.timing import Table, best_time, ratio, side_by_side, timer


def run(options):
    against_peers(options)
    with_proofs(options.edges)
    growth(options.edges * DEGREE // 2)


def against_peers(options):
    absent = "it is switched off" if options.no_sage else sagemath.why_absent()
    print("Members of each class. The peer is SageMath, or NetworkX for threshold graphs.")
    print(f"SageMath is absent: {absent}.\n" if absent else "")
    table = Table("class", "vertices", "edges", "ms", "peer: ms", "peer / ours")
    small = max(options.edges // 80, 500)
    for name, m in [*((name, small) for name in MEMBERS), ("threshold", options.edges)]:
        A = MEMBERS[name](m)
        ours = 1e3 * best_time(_checked_test(name, A))
        if name == "threshold":
            G = nx.from_scipy_sparse_array(A)
            peer = is_threshold_graph(G), best_time(partial(is_threshold_graph, G))
        elif absent:
            peer = True, None
        else:
            peer = sagemath.recognize(A, name)
        if peer is None:
            limit = 1e3 * sagemath.TIME_LIMIT
            cells = f"stopped at {limit:,.0f}", f"over {int(limit / ours):,}"
        elif not peer[0]:
            raise SystemExit(f"the peer denies that the graph is in the class {name}")
        else:
            theirs = ratio(peer[1], 1e-3)
            cells = theirs, ratio(theirs, ours)
        table.add(name, A.shape[0], A.nnz // 2, ours, *cells)


def with_proofs(m):
    print("\nMilliseconds for a member, and for it beside a small graph that is in no class.\n")
    table = Table("class", "edges", "is_", "recognize", "verify", "no: recognize", "no: verify")
    for name, make in MEMBERS.items():
        A = make(m)
        calls = [_checked_test(name, A)]
        for graph, expected in (A, True), (_spoiled(A), False):
            certificate = mc.recognize(graph, name)
            if certificate.member != expected or not certificate.verify(graph):
                raise SystemExit(f"wrong certificate: {certificate}")
            calls += [partial(mc.recognize, graph, name), partial(certificate.verify, graph)]
        table.add(name, A.nnz // 2, *(1e3 * best_time(call, runs=2) for call in calls))


def growth(m):
    print("\nGrowth is the time at the given size over the time at a tenth of that.\n")
    table = Table("class", "vertices", "edges", "a tenth: ms", "ms", "growth")
    for name in "interval", "permutation":
        graphs = [MEMBERS[name](m // 10), MEMBERS[name](m)]
        small, large = side_by_side(*(timer(_checked_test(name, A)) for A in graphs))
        table.add(
            name, graphs[1].shape[0], graphs[1].nnz // 2, 1e3 * small, 1e3 * large, large / small
        )


def _checked_test(name, A):
    test = partial(getattr(mc, f"is_{name}"), A)
    if not test():
        raise SystemExit(f"is_{name} denies a member")
    return test


def _spoiled(A):
    """The graph and a cycle on five new vertices."""
    n, (sources, targets), cycle = A.shape[0], A.nonzero(), A.shape[0] + np.arange(5)
    return families.from_edges(n + 5, np.r_[sources, cycle], np.r_[targets, np.roll(cycle, 1)])
