"""A damaged file gives a sound matrix, or a ValueError that names the file."""

import gzip
import io

import pytest
from scipy import sparse

from modecomp.io import read_graph
from tests.io.test_formats import PATHS


def saved_matrix():
    stream = io.BytesIO()
    sparse.save_npz(stream, sparse.csr_matrix([[0, 1], [1, 0]]), compressed=False)
    return stream.getvalue()


SAMPLES = [
    *(text.encode() for _, text in PATHS),
    b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
    b"% bip\n% 2 2 2\n1 1\n2 1\n",
    b'Title\nsource,target,w\n"a b",c,1\nc,"d""",2\n',
    "sep=;\nx;y\n1;2\n2;é\n".encode("utf-16"),
    b"a b {}\nb c {}\n",
    b">>sparse6<<:Fa@x^\n",
    b"&DI?AO?\n",
    b'graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]',
    b'<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
    gzip.compress(b"1 2\n2 3\n", mtime=0),
    saved_matrix(),
]
INSERTS = [b"", b"9" * 20, b"\xc2\xa0", *(bytes([byte]) for byte in b'\n\r\t\f ,;"#%-019~e\0\xff')]


def damaged(sample, rng):
    data = bytearray(sample)
    for _ in range(rng.integers(1, 4)):
        at = rng.integers(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 5, 1000])] = INSERTS[rng.integers(len(INSERTS))]
    return bytes(data)


def check(data):
    message = None
    try:
        A, labels = read_graph(io.BytesIO(data))
    except ValueError as error:
        message = str(error)
    if message is None:
        A.check_format()
        assert A.shape[0] == len(labels) == len(set(labels.tolist())), data
    else:
        assert message.startswith("<stream>"), data


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
def test_damaged_files(rng, sample):
    for _ in range(60):
        check(damaged(sample, rng))
