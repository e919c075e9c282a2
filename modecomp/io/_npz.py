"""Matrices saved by `scipy.sparse.save_npz`."""

import io
import math
import zipfile

import numpy as np
from scipy import sparse

from modecomp.graph._gate import as_adjacency
from modecomp.io._contents import Contents
from modecomp.io._limits import unpacking_excess, vertex_excess
from modecomp.io._source import Source


def read_npz(source: Source) -> Contents:
    data = b"".join(source.pieces())
    try:
        _check_sizes(data)
        matrix = as_adjacency(sparse.load_npz(io.BytesIO(data)), directed=True)
    except MemoryError:
        raise
    # A damaged archive raises a dozen kinds of error in zipfile, NumPy and SciPy.
    except Exception as error:
        raise source.error(None, f"cannot read a SciPy sparse matrix: {error}") from error
    return Contents(matrix, np.arange(matrix.shape[0]), directed=True)


def _check_sizes(data: bytes) -> None:
    """NumPy and SciPy allocate what a header claims, so hold each claim against the file."""
    value_count = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not {"format.npy", "shape.npy", "data.npy"} <= set(archive.namelist()):
            raise ValueError("this archive was not written by scipy.sparse.save_npz")
        if excess := unpacking_excess(len(data), sum(member.file_size for member in members)):
            raise ValueError(excess)
        for member in members:
            with archive.open(member) as stream:
                if np.lib.format.read_magic(stream) == (1, 0):
                    shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
                else:
                    shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
            if math.prod(shape) * max(dtype.itemsize, 1) > member.file_size:
                raise ValueError(f"{member.filename} is cut short")
            if member.filename == "data.npy":
                value_count = math.prod(shape)
        with archive.open("shape.npy") as stream:
            side = int(np.lib.format.read_array(stream).max())
    if excess := vertex_excess(side, value_count):
        raise ValueError(excess)
