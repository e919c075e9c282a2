import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys

import pytest

from modecomp.io import _limits, _source, read_graph
from tests.io.named import arcs, both_ways

PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize("pack", PACKERS)
def test_packed_files(read, pack):
    data = pack(b"p tw 2 1\n1 2\n")
    assert arcs(read(data)) == both_ways((1, 2))
    with pytest.raises(ValueError, match="cut short or damaged"):
        read(data[:-5])


def test_the_name_under_the_packing_gives_the_format(read):
    result = read(gzip.compress(b"3 3\n2 3\n1 3\n1 2\n"), "A.GRAPH.GZ")
    assert arcs(result) == both_ways((1, 2), (1, 3), (2, 3))


def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, b"a b\n")
    os.close(writing)
    with open(reading, "rb") as stream:
        assert arcs(read_graph(stream)) == both_ways("ab")


def test_the_limit_on_unpacking(read, monkeypatch):
    monkeypatch.setattr(_limits, "ALWAYS_UNPACKED_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to more than 500 times"):
        read(bz2.compress(b"1 2\n" * 100_000))


def test_a_harmless_start_does_not_lift_the_limit_on_unpacking(read, monkeypatch, rng):
    monkeypatch.setattr(_limits, "ALWAYS_UNPACKED_BYTES", 1 << 22)
    start = gzip.compress(b"# " + rng.bytes(100_000).hex().encode() + b"\n1 2\n")
    with pytest.raises(ValueError, match="unpacks to more than 500 times"):
        read(start + gzip.compress(b"\n" * (1 << 22)) * 8)


@pytest.mark.parametrize("pack", PACKERS)
def test_a_stretch_past_the_limit_on_unpacking_is_not_parsed(read, rng, pack):
    start = pack(b"1 2\n" + (b"# " + rng.bytes(500_000).hex().encode() + b"\n") * 2)
    blank = pack(b"\n" * (1 << 23))
    assert read(start + blank + pack(b"2 3\n"))[0].nnz == 4
    with pytest.raises(ValueError, match="unpacks to more than 500 times"):
        read(start + blank * 2 + pack(b"\0") + blank * 16)


@pytest.mark.usefixtures("any_block_size")
def test_the_limit_on_lines(read, monkeypatch):
    monkeypatch.setattr(_source, "MAX_LINE_BYTES", 20)
    assert read("1 2" + " " * 17)[0].nnz == 2
    with pytest.raises(ValueError, match="line 1: the line is past the limit"):
        read("1 2" + " " * 18)


def test_bytes_that_are_no_text(read):
    with pytest.raises(ValueError, match="line 2: a zero byte"):
        read(b"1 2\n3 4\0\n")
    with pytest.raises(ValueError, match="line 2: a zero byte"):
        read(b"1 2\n" + b"\0" * 100)
    with pytest.raises(ValueError, match="line 2: the text is not valid utf-8"):
        read(b"a b\nc \xe9\n", encoding="utf-8")


@pytest.mark.parametrize(
    ("option", "error"),
    [
        ({"format": "dot"}, ValueError),
        ({"format": 1}, TypeError),
        ({"directed": "yes"}, TypeError),
        ({"header": 0}, TypeError),
        ({"delimiter": "::"}, ValueError),
        ({"encoding": "hex"}, ValueError),
        ({"format": "pace", "header": True}, ValueError),
    ],
)
def test_bad_options(read, option, error):
    with pytest.raises(error, match=list(option)[-1]):
        read("1 2\n", **option)


def test_bad_paths(tmp_path):
    with pytest.raises(FileNotFoundError):
        read_graph(tmp_path / "missing")
    with pytest.raises(TypeError, match="binary mode"):
        read_graph(io.StringIO("1 2"))


def test_networkx_is_not_imported():
    code = "import sys, modecomp.io; sys.exit('networkx' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_misleading_name_is_pointed_out(read):
    with pytest.raises(ValueError, match="read as 'metis' because of its name; format="):
        read("a b\n", "a.graph")
