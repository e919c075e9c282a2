"""One pass over a CSR pattern that checks its range, its order and its symmetry.

The pass runs over entries, not rows, so that short rows cost no mispredicted branches: each
chunk of entries first gets its row numbers written beside it.

The test of symmetry is randomised. It sums a keyed hash that changes its sign when an entry is
mirrored; _simd.h has the formula, and docs/input.md the error rate.
"""

import os
from bisect import bisect_right
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from modecomp.graph._csr cimport index_t
from modecomp.graph._simd cimport Audit, audit_entries, has_avx2
from modecomp.structures._signals cimport poll_signals
from modecomp.structures._types cimport offset_t

cdef enum:
    CHUNK = 2048
    # Row numbers are written this many at a time; the next row overwrites the excess.
    FILL = 16
    ENTRIES_IN_A_SHARE = 1 << 20

VECTORIZED = has_avx2() and os.environ.get("MODECOMP_PORTABLE") != "1"

cdef uint32_t[4] KEYS = [int.from_bytes(os.urandom(4), "little") | 1 for _ in range(4)]

Findings = NamedTuple(
    "Findings", [("in_range", bool), ("sorted", bool), ("symmetric", bool), ("has_diagonal", bool)]
)


def audit_pattern(indptr, indices, *, workers=1, bint vectorized=VECTORIZED):
    """Examine contiguous arrays of one dtype. `indptr` must rise from 0 to ``len(indices)``.

    `sorted` means strictly, and `symmetric` counts only if the others hold.
    """
    count = len(indices)
    if workers == 1 or count <= ENTRIES_IN_A_SHARE:
        audits = [audit_share(indptr, indices, vectorized, 0, count)]
    else:
        starts = range(0, count, ENTRIES_IN_A_SHARE)
        with ThreadPoolExecutor(workers) as pool:
            task = partial(audit_share, indptr, indices, vectorized)
            audits = list(pool.map(task, starts, [*starts[1:], count]))
    largest, unsorted, has_diagonal, imbalance = zip(*audits)
    return Findings(
        count == 0 or max(largest) < len(indptr) - 1,
        not any(unsorted),
        sum(imbalance) % 2**64 == 0,
        any(has_diagonal),
    )


def audit_share(indptr, indices, bint vectorized, offset_t start, offset_t stop):
    cdef Audit audit = Audit(KEYS, 0, False, False, 0)
    cdef int32_t row = bisect_right(indptr, start) - 1 if start else 0
    if indices.itemsize == 4:
        audit_chunks[int32_t](indptr, indices, row, start, stop, &audit, vectorized)
    else:
        audit_chunks[int64_t](indptr, indices, row, start, stop, &audit, vectorized)
    return audit.largest_column, audit.unsorted, audit.has_diagonal, audit.imbalance


cdef int audit_chunks(
    const index_t[::1] indptr,
    const index_t[::1] indices,
    int32_t row,
    offset_t start,
    offset_t stop,
    Audit* audit,
    bint vectorized,
) except -1:
    cdef int32_t[CHUNK + FILL] rows
    cdef int32_t[CHUNK] narrowed
    cdef offset_t count, steps = 0
    with nogil:
        while start < stop:
            count = min(<offset_t> CHUNK, stop - start)
            if indptr[row] < start < indptr[row + 1] and indices[start - 1] >= indices[start]:
                audit.unsorted = True
            row = write_rows(&indptr[0], row, start, count, rows)
            if index_t is int32_t:
                audit_entries(vectorized, audit, rows, &indices[start], count)
            else:
                if not narrow(&indices[start], count, narrowed):
                    audit.largest_column = 0xFFFFFFFFU
                audit_entries(vectorized, audit, rows, narrowed, count)
            start += count
            poll_signals(&steps, count)
    return 0


cdef inline int32_t write_rows(
    const index_t* indptr, int32_t row, offset_t start, offset_t count, int32_t* rows
) noexcept nogil:
    """Write the row of each of `count` entries from `start`, and return that of the last."""
    cdef offset_t k = 0, row_end
    cdef int lane
    while True:
        row_end = min(indptr[row + 1] - start, count)
        while True:
            for lane in range(FILL):
                rows[k + lane] = row
            k += FILL
            if k >= row_end:
                break
        if row_end == count:
            return row
        k = row_end
        row += 1


cdef inline bint narrow(const int64_t* wide, offset_t count, int32_t* narrowed) noexcept nogil:
    """Copy the low halves, and return whether they are the whole values."""
    cdef uint64_t bits = 0
    cdef offset_t k
    for k in range(count):
        bits |= <uint64_t> wide[k]
        narrowed[k] = <int32_t> wide[k]
    return bits >> 31 == 0
