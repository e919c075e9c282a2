"""The block-diagonal graph of all prime quotients."""

import numpy as np
import pytest
from scipy import sparse

import modecomp as mc
from modecomp.graph._csr import Graph
from modecomp.quotients._prime import prime_quotients
from tests import oracle
from tests.quotients.samples import nested, quotient_at


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("complemented", [False, True])
def test_blocks_are_the_quotients(directed, complemented, rng):
    block_count = 0
    for matrix in nested(rng, 40, directed=directed, largest=22):
        n, tree = len(matrix), mc.ModularDecomposition(*oracle.decompose(matrix))
        flags = rng.random(n) < 0.5 * complemented
        stored = matrix ^ flags[:, None]
        np.fill_diagonal(stored, rng.random(n) < rng.choice([0, 0.5]))
        rows, dtype = sparse.csr_array(stored), rng.choice([np.int32, np.int64])
        graph = Graph(
            rows.indptr.astype(dtype),
            rows.indices.astype(dtype),
            symmetric=not directed,
            has_diagonal=stored.diagonal().any(),
            complemented=flags if complemented else None,
        )
        blocks, nodes, start, child = prime_quotients(graph, tree)
        assert nodes.tolist() == np.flatnonzero(tree.node_type == oracle.PRIME).tolist()
        assert blocks.n == start[-1] == len(child)
        for node, first, end in zip(nodes, start, start[1:], strict=False):
            assert child[first:end].tolist() == tree.children(node).tolist()
            for vertex, wanted in enumerate(quotient_at(matrix, tree, node), first):
                if complemented and blocks.complemented[vertex]:
                    wanted = ~wanted & (np.arange(first, end) != vertex)
                row = blocks.indices[blocks.indptr[vertex] : blocks.indptr[vertex + 1]]
                assert row.tolist() == (first + np.flatnonzero(wanted)).tolist()
        block_count += len(nodes)
    assert block_count > 20
