import csv
import hashlib
import io
import zipfile

import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

import modecomp as mc
from modecomp.io import _graph6, iter_graph6, read_graph
from tests.io.named import arcs, both_ways

MTX = "%%MatrixMarket matrix coordinate "

# The path 1-2-3 and the isolated vertex 4.
PATHS = [
    ("pace", "c note\np tww 4 2\n1 2\nc note\n\n3 2\n"),
    ("dimacs", "c note\np edge 4 2\nn 1 7\ne 1 2 0.5\ne 2 3\n"),
    ("dimacs", "p col 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"),
    ("dimacs", "p sp 4 3\na 1 2 5\na 2 1 5\ne 2 3\n"),
    ("metis", "% note\n4 2\n2\n1 3\n% note\n2\n\n\n"),
    ("metis", "4 2\n2\n1 3\n2"),
    ("metis", "4 2 1\n2 0.5\n1 0.5 3 9\n2 9\n\n"),
    ("metis", "4 2 111 2\n1 7 7 2 9\n1 7 7 1 9 3 9\n1 7 7 2 9\n1 7 7\n"),
    ("mtx", MTX + "pattern symmetric\n% note\n4 4 3\n2 1\n3 2\n4 4\n"),
    ("mtx", MTX[1:].upper() + "real symmetric\n4 4 4\n2 1 1D-300\n3 2 -.5\n4 1 0.0\n4 4 nan\n"),
    ("mtx", MTX + "integer skew-symmetric\n4 4 4\n2 1 1\n3 2 1\n4 1 3\n4 1 -3\n"),
    ("mtx", MTX + "complex hermitian\n4 4 3\n2 1 0 1\n3 2 1 0\n4 1 0 0\n"),
]


@pytest.mark.usefixtures("any_block_size")
@pytest.mark.parametrize(("format", "text"), PATHS)
def test_numbered_formats(read, format, text):
    for result in (
        read(text),
        read(text, format=format, directed=True),
        read(text.replace("\n", "\r\n").encode("utf-16")),
    ):
        assert result[1].tolist() == [1, 2, 3, 4]
        assert arcs(result) == both_ways((1, 2), (2, 3))


def test_dimacs_that_counts_each_edge_at_both_ends(read):
    assert arcs(read("p edge 3 4\ne 2 1\ne 3 2\n")) == both_ways((1, 2), (2, 3))


@pytest.mark.parametrize("text", ["p sp 2 1\na 2 1 5\n", MTX + "pattern general\n2 2 1\n2 1\n"])
def test_arcs_stay_as_they_are(read, text):
    assert arcs(read(text)) == {(2, 1)}
    assert arcs(read(text, directed=False)) == both_ways((2, 1))


@pytest.mark.parametrize(
    ("name", "text"),
    [("a", "p tw 0 0"), ("a.graph", "0 0"), ("a", MTX + "real general\n0 0 0"), ("a.g6", "?")],
)
def test_no_vertices(read, name, text):
    A, labels = read(text, name)
    assert (A.shape, labels.shape) == ((0, 0), (0,))


@pytest.mark.usefixtures("any_block_size")
@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.gr", "p tw 3 2\n1 2\n", "line 1: the file is cut short"),
        ("a.gr", "p tw 3 1\n1 2\n2 3\n", "line 3: the header declares only 1 edges"),
        ("a.gr", "p tw 3 2\n1 2\n\n2 4\n", "line 4: a vertex is out of range.*'2 4'"),
        ("a.gr", "p tw 3 1\n0 1\n", "line 2: a vertex is out of range"),
        ("a.gr", f"p tw 3 1\n1 {2**64 + 2}\n", "line 2: a vertex is out of range"),
        ("a.gr", "p tw 3 2\n1 2\n2\n", "line 3: an edge needs two"),
        ("a.gr", f"p tw {2**30} {2**30}\n", "line 1: .* past the limit"),
        ("a.gr", f"p tw {10**9} 0\n", "line 1: .* vertices without an edge"),
        ("a.gr", f"p tw {10**9} {10**9}\n1 2\n", "line 1: the file is cut short"),
        ("a.col", "e 1 2\n", "line 1: expected the problem line"),
        ("a.col", "p edge 3 2\ne 1 2\n", "line 1: the file is cut short"),
        ("a.col", "p edge 3 3\ne 1 2\ne 2 3\n", "line 1: the file is cut short"),
        ("a.col", "p edge 3 6\ne 1 2\ne 2 1\ne 2 3\n", "line 1: .* or counts each edge twice"),
        ("a.col", "p sp 3 4\na 1 2 1\na 2 3 1\n", "line 1: the file is cut short"),
        ("a.col", "p edge 3 1\ne 1 2\ne 2 3\n", "line 1: .* but there are 2"),
        ("a.col", "p edge 3 2\ne 1 2\n2 3\n", "line 3: expected an edge"),
        ("A.GRAPH", "3 2\n2\n1 3\n", "line 1: the file is cut short"),
        ("a.graph", "2 1\n2\n1\n1\n", "line 4: the header declares only 2"),
        ("a.graph", "3 1\n\n% note\n3\n1\n", "line 4: vertex 2 lists 3, but 3 does not list 2"),
        ("a.graph", "2 1 1\n2 5\n1\n", "line 3: a neighbour has no edge weight"),
        ("a.mtx", "2 2 1\n1 2\n", "line 1: expected a banner"),
        ("a.mtx", MTX + "real general\n2 3 0\n", "line 2: .* 2 by 3"),
        ("a.mtx", MTX + "real general\n2 2 2\n1 2 1\n", "line 2: the file is cut short"),
        ("a.mtx", MTX + "real general\n2 2 1\n1 2\n", "line 3: expected 3 numbers"),
        ("a.mtx", MTX + "real general\n2 2 1\n1 2 0,5\n", "line 3: a value is no number"),
        ("a.mtx", MTX + "real general\n2 2 1\n1 2 inf\n", "line 3: .* an edge or no edge"),
        ("a.g6", "D?\n", "line 1: the line is cut short"),
        ("a.g6", "Bw\nBw\n", "line 2: .*iter_graph6"),
        ("a.s6", ":~~~~~~~~\n", "line 1: .* past the limit"),
        ("a.s6", ":D[??\n", "line 1: a vertex is out of range"),
        ("a.npz", "text", "cannot read a SciPy sparse matrix"),
        ("a.gml", "graph [\nnode [ id \x1b ]\n]", r"line 2: not valid GML.*\\x1b"),
        ("a.graphml", "<graphml>\n<graph>", "line 2: not valid GraphML"),
        ("a.graphml", "<graphml><graph/><graph/></graphml>", "2 graphs"),
        ("a.graphml", '<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "line 1: XML entities"),
    ],
)
def test_faults(read, name, text, message):
    with pytest.raises(ValueError, match=f"{name}[,:] .*{message}"):
        read(text, name)


@pytest.mark.usefixtures("any_block_size")
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("container", [np.array, sparse.coo_matrix])
def test_what_scipy_writes_as_matrix_market(tmp_path, rng, symmetry, container):
    M = rng.random((9, 9)) * (rng.random((9, 9)) < 0.3) * (1 - np.eye(9))
    M = {"general": M, "symmetric": M + M.T, "skew-symmetric": M - M.T}[symmetry]
    scipy.io.mmwrite(tmp_path / "a.mtx", container(M), symmetry=symmetry)
    assert np.array_equal(read_graph(tmp_path / "a.mtx")[0].toarray(), M != 0)


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "bsr", "dia"])
def test_npz(read, format):
    stream = io.BytesIO()
    sparse.save_npz(stream, sparse.csr_matrix([[5, 2, 0], [0, 0, 0], [1, 0, 0]]).asformat(format))
    assert arcs(read(stream.getvalue())) == {(0, 1), (2, 0)}


def test_npz_with_a_header_that_claims_too_much(read):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in ("data", "format", "shape"):
            with archive.open(f"{name}.npy", "w") as member:
                header = {"descr": "<f8", "fortran_order": False, "shape": (2**40,)}
                np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(ValueError, match=r"data\.npy is cut short"):
        read(stream.getvalue())


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_what_networkx_writes_as_graph6(monkeypatch, write):
    monkeypatch.setattr(_graph6, "_CHARACTERS_AT_ONCE", 3)
    graphs = nx.graph_atlas_g()[1:60]
    graphs += [nx.gnp_random_graph(n, 0.1, seed) for n in (8, 16, 63, 64) for seed in range(5)]
    matrices = iter_graph6(io.BytesIO(b"".join(map(write, graphs))))
    for graph, A in zip(graphs, matrices, strict=True):
        assert np.array_equal(A.toarray(), nx.to_numpy_array(graph))


def test_graph6_forms_are_told_by_their_content(read):
    assert arcs(read("DQc\n")) == both_ways((0, 2), (0, 4), (1, 3), (3, 4))
    assert arcs(read(":Fa@x^\n")) == both_ways((0, 1), (0, 2), (1, 2), (5, 6))
    assert arcs(read("&DI?AO?\n")) == {(0, 2), (0, 4), (3, 1), (3, 4)}


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_what_networkx_writes_as_gml_or_graphml(read, write, kind):
    graph = kind()
    graph.add_edges_from([("Zoë", "NA"), ("NA", "a b"), ("Zoë", "NA")])
    graph.add_node("alone")
    stream = io.BytesIO()
    write(graph, stream)
    result = read(stream.getvalue())
    assert result[1].tolist() == ["Zoë", "NA", "a b", "alone"]
    edges = set(graph.edges())
    assert arcs(result) == (edges if graph.is_directed() else both_ways(*edges))


def test_gml_with_repeated_labels_and_edges(read):
    nodes = 'node [ id 5 label "x" ] node [ id 3 label "x" ]'
    result = read(f'Creator "me"\ngraph\n[ {nodes} {"edge [ source 5 target 3 ] " * 2}]')
    assert arcs(result) == both_ways((5, 3))


def test_graphml_keeps_nested_and_mixed_edges(read):
    text = """<graphml><graph edgedefault="directed"><node id="a"/><edge source="a" target="b"/>
    <node id="b"><graph edgedefault="undirected"><node id="c"/><edge source="c" target="a"/>
    </graph></node></graph></graphml>"""
    assert arcs(read(text)) == {("a", "b"), ("a", "c"), ("c", "a")}


def test_public_files(data_folder):
    folder = data_folder / "formats"
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert {row["file"] for row in rows} | {"expected.tsv"} == {p.name for p in folder.iterdir()}
    for row in rows:
        if row["n"] == "-":
            with pytest.raises(ValueError, match="27 by 51"):
                read_graph(folder / row["file"])
            continue
        A, labels = read_graph(folder / row["file"])
        n = int(row["n"])
        assert (A.shape, len(labels), A.nnz) == ((n, n), n, int(row["nnz"])), row["file"]
        parent, node_type = mc.modular_decomposition(A, directed=True)
        digest = hashlib.sha256(parent.astype("<i4").tobytes() + node_type.tobytes())
        assert digest.hexdigest()[:16] == row["digest"], row["file"]
