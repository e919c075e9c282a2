import io
import re
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import modecomp as mc
from modecomp.generators import random_modular_graph
from tests.display import trees

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")

from matplotlib import pyplot  # noqa: E402
from matplotlib.backends.backend_agg import FigureCanvasAgg  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def axes(*inches, **options):
    figure = Figure(figsize=inches or None, **options)
    FigureCanvasAgg(figure)
    return figure.add_subplot()


def texts(ax):
    return [text.get_text() for text in ax.texts]


def assert_apart(artists):
    for a, b in combinations([(artist, artist.get_window_extent()) for artist in artists], 2):
        assert not a[1].overlaps(b[1]), (a[0], b[0])


def boxes(ax):
    """The first position and the size of each box."""
    corners = [path.vertices for path in ax.collections[-1].get_paths()]
    return {(round(box.min() + 0.5), round(box.max() - box.min())) for box in corners}


@pytest.mark.parametrize("shape", trees.SHAPES)
@pytest.mark.parametrize("inches", [None, (3.5, 2.5)])
def test_the_tree_fits_its_axes_and_nothing_overlaps(shape, inches):
    tree = trees.shaped(shape)
    ax = tree.plot(inches and axes(*inches))
    ax.figure.draw_without_rendering()
    assert f"{tree.n_vertices:,}" in texts(ax)
    assert len(ax.get_children()) < 400
    assert_apart([*ax.texts, ax.get_legend()])
    for text in ax.texts:
        assert all(ax.bbox.contains(*corner) for corner in text.get_window_extent().corners()), text


def test_a_small_tree_is_drawn_whole_and_in_order():
    for seed in range(8):
        A = random_modular_graph(8, directed=True, rng=seed)
        tree = mc.modular_decomposition(A, directed=True, labels="abcdefgh")
        ax = tree.plot()
        names = sorted((t.get_position()[1], t.get_text()) for t in ax.texts)
        assert [text for _, text in names if text.isalpha()] == tree.labels[tree.order].tolist()
        assert sorted(int(text) for text in texts(ax) if text.isdigit()) == sorted(tree.size[8:])
        kinds = {mc.NodeType(kind).name.lower() for kind in tree.node_type[8:]}
        assert {text.get_text() for text in ax.get_legend().get_texts()} == kinds


def test_names_that_do_not_fit_are_counted():
    text = " ".join(texts(trees.with_labels([f"v{v}" for v in range(900)]).plot(axes())))
    assert text.count("v") + int(re.search(r"… (\d+) more", text)[1]) == 900


def test_a_part_of_the_tree():
    tree = trees.stages()
    assert sorted(texts(tree.plot(axes(), node=4))) == ["2", "x", "y"]
    assert texts(tree.plot(axes(), node=0)) == ["first"]


def test_given_axes_are_used_without_pyplot():
    ax, other = axes(), axes()
    assert trees.stages().plot(ax) is ax
    assert mc.plot_adjacency(nx.path_graph(3), ax=other) is other
    assert pyplot.get_fignums() == []


@pytest.mark.parametrize("usetex", [False, True])
def test_labels_stay_text(usetex):
    labels = ["$x^2$", r"$\nonsense$", "50% a_b", "a\nb\x00", "\U00013000", "\ud800"]
    shown = [*labels[:3], r"a\nb\x00", r"\U00013000", r"\ud800"]
    tree = trees.with_labels(labels)
    with matplotlib.rc_context({"text.usetex": usetex, "svg.fonttype": "none"}):
        for ax in tree.plot(axes()), mc.plot_adjacency(nx.path_graph(6), tree, ax=axes()):
            ax.figure.savefig(svg := io.StringIO(), format="svg")
            assert all(f">{text}</text>" in svg.getvalue() for text in shown)


@pytest.mark.parametrize("n", [0, 1, 2])
@pytest.mark.parametrize("inches", [None, (0.3, 0.3)])
def test_the_smallest_graphs_and_axes(n, inches):
    G = nx.path_graph(n)
    mc.modular_decomposition(G).plot(inches and axes(*inches)).figure.canvas.draw()
    mc.plot_adjacency(G, ax=inches and axes(*inches)).figure.canvas.draw()


@pytest.mark.parametrize("directed", [False, True])
def test_the_matrix_stands_in_the_order_of_the_tree_with_every_module_boxed(directed):
    A = random_modular_graph(40, directed=directed, rng=3)
    tree = mc.modular_decomposition(A, directed=directed)
    ax = mc.plot_adjacency(A + sparse.eye(40), ax=axes())
    is_dark = ax.images[0].get_array()[..., 3] > 0.5
    np.testing.assert_array_equal(is_dark, A.toarray()[np.ix_(tree.order, tree.order)])
    modules = map(tree.leaves, range(40, tree.n_nodes))
    assert boxes(ax) == {(list(tree.order).index(module[0]), len(module)) for module in modules}
    assert [int(text.get_text()) for text in ax.get_yticklabels()] == tree.order.tolist()
    assert ax.get_xlabel() == ""


@pytest.mark.parametrize("G", [nx.florentine_families_graph(), nx.les_miserables_graph()])
def test_the_names_of_a_matrix_do_not_overlap(G):
    ax = mc.plot_adjacency(G)
    ax.figure.draw_without_rendering()
    assert {text.get_text() for text in ax.get_xticklabels()} == set(G)
    assert_apart([*ax.get_xticklabels(), *ax.get_yticklabels(), ax.get_legend()])


@pytest.mark.parametrize("shape", ["a million levels", "a million in pairs"])
def test_a_large_matrix_is_one_small_image_that_misses_no_arc(shape):
    n, tree = trees.MILLION, trees.shaped(shape)
    ax = mc.plot_adjacency(sparse.coo_array(([1], ([0], [n - 1])), shape=(n, n)), tree, ax=axes())
    opacity = ax.images[0].get_array()[..., 3]
    assert opacity.size < 100_000
    assert np.argwhere(opacity > 0.2).tolist() == [[0, len(opacity) - 1]]
    assert 1 <= len(boxes(ax)) < 100
    modules = tree.n_nodes - n
    assert ax.get_xlabel().startswith(f"{modules - len(boxes(ax)):,} of {modules:,} modules")


@pytest.mark.parametrize(
    ("draw", "error", "message"),
    [
        (lambda tree: tree.plot("tree.png"), TypeError, "ax must be a Matplotlib Axes"),
        (lambda tree: tree.plot(node=9), ValueError, "node 9 is out of range"),
        (lambda tree: tree.plot(font_size="small"), TypeError, "font_size must be a number"),
        (lambda tree: tree.plot(font_size=np.nan), ValueError, "font_size must be from"),
        (lambda tree: mc.plot_adjacency([[0]], tree), ValueError, "4 vertices, but A has 1"),
        (lambda tree: mc.plot_adjacency([[0]], axes()), TypeError, "tree must be"),
        (lambda tree: mc.plot_adjacency([[0]], ax=Figure()), TypeError, "not Figure"),
        (lambda tree: mc.plot_adjacency(mc.complement([[0]])), TypeError, "tocsr"),
    ],
)
def test_bad_arguments_are_named_and_leave_no_figure(draw, error, message):
    with pytest.raises(error, match=message):
        draw(trees.stages())
    assert pyplot.get_fignums() == []
