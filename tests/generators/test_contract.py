"""What all generators promise: the form of the result, its size, seeding and errors."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

from modecomp import generators

random_digraph = partial(generators.random_modular_graph, directed=True)
GENERATORS = {name: getattr(generators, name) for name in generators.__all__}
GENERATORS["random_digraph"] = random_digraph


@pytest.fixture(params=GENERATORS)
def generate(request):
    return GENERATORS[request.param]


def entries_per_edge(generate):
    return 1 if generate is random_digraph else 2


def most_edges(generate, n):
    return n * (n - 1) // entries_per_edge(generate)


def assert_size(generate, A, n_edges):
    is_rough = generate in (random_digraph, generators.random_modular_graph)
    assert A.nnz / entries_per_edge(generate) == pytest.approx(n_edges, rel=0.1 * is_rough)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 10, 300])
def test_result_is_canonical(generate, n):
    A = generate(n, rng=n)
    assert type(A) is sparse.csr_array
    assert (A.shape, A.dtype) == ((n, n), bool)
    assert A.indices.dtype == A.indptr.dtype == np.int32
    matrix = A.toarray()
    assert A.indices.tolist() == np.nonzero(matrix)[1].tolist()
    assert not matrix.diagonal().any()
    assert generate is random_digraph or (matrix == matrix.T).all()


@pytest.mark.parametrize("n", range(8))
def test_every_size_of_a_tiny_graph(generate, n):
    for n_edges in range(most_edges(generate, n) + 1):
        assert_size(generate, generate(n, n_edges=n_edges, rng=n_edges), n_edges)


@pytest.mark.parametrize("n", [40, 300])
@pytest.mark.parametrize("density", [0, 0.001, 0.01, 0.1, 0.5, 0.8, 0.95, 0.999, 1])
def test_every_density(generate, n, density):
    n_edges = round(density * most_edges(generate, n))
    assert_size(generate, generate(n, n_edges=n_edges, rng=1), n_edges)


def test_large_graphs_are_sparse_by_default(generate):
    assert_size(generate, generate(70_000, rng=2), 280_000)


def test_seeding(generate):
    first = generate(100, rng=3)
    assert (first != generate(np.int32(100), rng=np.random.default_rng(3))).nnz == 0
    assert (first != generate(100, rng=4)).nnz > 0


def test_vertices_are_shuffled(generate):
    rows, columns = generate(3000, rng=5).nonzero()
    assert np.abs(rows - columns).mean() == pytest.approx(1000, rel=0.2)


@pytest.mark.parametrize(
    ("n", "n_edges", "error", "message"),
    [
        (-1, None, ValueError, "vertices cannot be negative"),
        (2**30, None, ValueError, "past the limit"),
        (5.0, None, TypeError, "vertices must be an integer"),
        (5, -1, ValueError, "n_edges cannot be negative"),
        (5, 2.5, TypeError, "n_edges must be an integer"),
        (5, True, TypeError, "n_edges must be an integer"),
        (1, 1, ValueError, "at most 0"),
    ],
)
def test_bad_sizes(generate, n, n_edges, error, message):
    with pytest.raises(error, match=message):
        generate(n, n_edges=n_edges)


def test_one_edge_too_many(generate):
    most = most_edges(generate, 6)
    with pytest.raises(ValueError, match=f"at most {most}"):
        generate(6, n_edges=most + 1)


def test_directed_must_be_a_flag():
    with pytest.raises(TypeError, match="directed must be True or False"):
        generators.random_modular_graph(5, directed="yes")
