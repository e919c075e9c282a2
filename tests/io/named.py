"""Graphs as sets of pairs of names."""


def arcs(result):
    A, labels = result
    tails, heads = A.nonzero()
    return set(zip(labels[tails].tolist(), labels[heads].tolist(), strict=True))


def both_ways(*pairs):
    return {(u, v) for pair in pairs for u, v in (pair, pair[::-1])}
