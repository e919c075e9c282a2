"""Real graphs with known trees, from the folder that MODECOMP_DATA names."""

import pytest

import modecomp as mc
from bench.instances import digest, read_expected
from modecomp.decompose._methods import METHODS


@pytest.mark.parametrize(("collection", "count"), [("graphs", 36), ("pace2023", 50)])
def test_every_method_gives_the_known_digests(data_folder, collection, count):
    lines = read_expected(data_folder / collection)
    assert len(lines) == count
    for line in lines:
        A, _ = mc.read_graph(data_folder / collection / line["file"], directed=False)
        assert (A.shape[0], A.nnz) == (int(line["n"]), 2 * int(line["m"])), line["file"]
        for method in METHODS:
            tree = mc.modular_decomposition(A, method=method)
            assert digest(tree) == line["digest"], (line["file"], method)
        assert tree.modular_width == int(line["modular_width"])
