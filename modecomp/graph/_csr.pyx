"""The view through which kernels read a CSR pattern. The .pxd file describes it."""

import sys

cimport cython


@cython.final
cdef class Graph:
    """Contiguous `indptr` and `indices`, both int32 or both int64, that the maker vouches for.

    A kernel may rely on `symmetric` where it is true, and on `has_diagonal` where it is false.
    `symmetric` speaks of the graph that is meant, also where rows are complemented.
    """

    def __cinit__(self, indptr, indices, *, bint symmetric, bint has_diagonal, complemented=None):
        cdef const byte_t[::1] row_flags
        cdef const int32_t[::1] narrow_indices
        cdef const int64_t[::1] wide_indices
        self.indptr = indptr
        self.indices = indices
        self.symmetric = symmetric
        self.has_diagonal = has_diagonal
        self.n = len(indptr) - 1
        self.entry_count = len(indices)
        self.complemented = complemented
        if complemented is not None and self.n:
            row_flags = complemented.view("u1")
            self.row_flags = &row_flags[0]
        self.stride = indices.itemsize // 4
        if self.stride == 1:
            self.narrow_offsets = indptr
            narrow_indices = indices
            if self.entry_count:
                self.words = &narrow_indices[0]
        else:
            self.wide_offsets = indptr
            wide_indices = indices
            if self.entry_count:
                self.words = <const int32_t*> &wide_indices[0] + <int> (sys.byteorder == "big")
