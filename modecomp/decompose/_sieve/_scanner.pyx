"""Step 1 of the sieve: a breadth-first search that fingerprints each row as it reads it.

A module without the start vertex lies inside one layer, and its vertices have the same
neighbours outside that layer. So they get the same fingerprint.
"""

import numpy as np

cimport cython

from modecomp.graph._csr cimport entry
from modecomp.graph._simd cimport scan_entries
from modecomp.structures._signals cimport poll_signals

cdef enum:
    PREFETCH_DISTANCE = 8


@cython.final
cdef class Scanner:
    def __cinit__(self, Graph graph not None, uint32_t multiplier, bint vectorized):
        self.graph = graph
        self.multiplier = multiplier
        self.vectorized = vectorized
        self.state = np.zeros(graph.n, np.uint8)
        self.queue = np.empty(graph.n + 1, np.int32)
        self.fingerprints = np.empty(graph.n + 1, np.uint32)
        self.cuts = np.empty(graph.n // WINDOW + 2, np.int32)

    cdef int search(self, vertex_t start) except -1 nogil:
        """Visit the unvisited vertices that `start` reaches."""
        cdef vertex_t head = 0, layer_end, depth = 0
        cdef byte_t layer_state = 1, next_state
        self.state[start] = layer_state
        self.queue[0] = start
        self.size = self.cuts[0] = self.cut_count = 1
        self.volume = 0
        while head < self.size:
            layer_end = self.size
            next_state = 1 if layer_state == 3 else layer_state + 1
            while head < layer_end:
                head += self.scan_batch(&self.queue[head], layer_end - head, self.size - head,
                                        layer_state, next_state, &self.fingerprints[head])
                if self.size - self.cuts[self.cut_count - 1] >= WINDOW:
                    self.cuts[self.cut_count] = self.size
                    self.cut_count += 1
            if depth == 0:
                self.first_layer_end = self.size
            if depth <= 1:
                self.second_layer_end = self.size
            layer_state = next_state
            depth += 1
        self.cuts[self.cut_count] = self.size
        self.cut_count += 1
        return 0

    cdef int fingerprint(self, const vertex_t* vertices, vertex_t count, byte_t skipped,
                         uint32_t* fingerprints) except -1 nogil:
        """Fingerprint the neighbours of each vertex, but for those in the state `skipped`."""
        cdef vertex_t done = 0
        while done < count:
            done += self.scan_batch(vertices + done, count - done, count - done, skipped,
                                    UNVISITED, fingerprints + done)
        return 0

    cdef Py_ssize_t scan_batch(self, const vertex_t* vertices, Py_ssize_t count, Py_ssize_t known,
                               byte_t skipped, byte_t found_state,
                               uint32_t* fingerprints) except -1 nogil:
        """Fingerprint at least one of `count` rows, and return how many.

        Rows are prefetched as far as the first `known` vertices.
        """
        cdef Py_ssize_t index, filled = 0, row_count = 0
        cdef offset_t last_safe = self.graph.entry_count - LANES
        cdef uint32_t before = 0
        cdef Row row
        for index in range(min(count, <Py_ssize_t> BATCH)):
            if index + 2 * PREFETCH_DISTANCE < known:
                self.graph.prefetch_offset(vertices[index + 2 * PREFETCH_DISTANCE])
            if index + PREFETCH_DISTANCE < known:
                self.graph.prefetch_row(vertices[index + PREFETCH_DISTANCE])
            row = self.graph.row(vertices[index])
            if filled + row.length > BATCH:
                break
            copy_row(row, self.batch + filled, self.graph.offset(vertices[index] + 1) <= last_safe)
            filled += row.length
            self.row_ends[index] = filled
            row_count += 1
        if row_count:
            self.sums[0] = 0
            self.scan(self.batch, filled, skipped, found_state)
            for index in range(row_count):
                fingerprints[index] = self.sums[self.row_ends[index]] - before
                before = self.sums[self.row_ends[index]]
        else:
            fingerprints[0] = self.scan_long_row(row, skipped, found_state)
            row_count, filled = 1, row.length
        self.volume += row_count + filled
        poll_signals(&self.steps, row_count + filled)
        return row_count

    cdef uint32_t scan_long_row(self, Row row, byte_t skipped, byte_t found_state) noexcept nogil:
        cdef Row piece
        self.sums[0] = 0
        while row.length:
            piece = Row(row.words, min(row.length, <Py_ssize_t> BATCH), row.stride)
            copy_row(piece, self.batch, False)
            self.scan(self.batch, piece.length, skipped, found_state)
            self.sums[0] = self.sums[piece.length]
            row.words += piece.length * row.stride
            row.length -= piece.length
        return self.sums[0]

    cdef void scan(self, const vertex_t* entries, Py_ssize_t count, byte_t skipped,
                   byte_t found_state) noexcept nogil:
        """Extend `sums` over the entries, and queue the unvisited ones in `found_state`."""
        cdef byte_t* state = &self.state[0]
        cdef Py_ssize_t index, found = scan_entries(
            self.vectorized, entries, count, state, skipped, self.multiplier, self.sums,
            self.unvisited)
        cdef vertex_t* queue = &self.queue[0]
        cdef Py_ssize_t size = self.size
        cdef vertex_t vertex
        if found_state == UNVISITED:
            return
        # Several rows of a batch may list the same new vertex.
        for index in range(found):
            vertex = self.unvisited[index]
            queue[size] = vertex
            size += state[vertex] == UNVISITED
            state[vertex] = found_state
        self.size = size


cdef inline void copy_row(Row row, vertex_t* target, bint may_overrun) noexcept nogil:
    cdef Py_ssize_t k
    if not may_overrun:
        for k in range(row.length):
            target[k] = entry(row, k)
    elif row.stride == 1:
        copy_in_lanes(Row(row.words, row.length, 1), target)
    else:
        copy_in_lanes(Row(row.words, row.length, 2), target)


cdef inline void copy_in_lanes(Row row, vertex_t* target) noexcept nogil:
    """With a constant stride this compiles to vector moves. A short row takes no branch."""
    cdef vertex_t[LANES] lanes
    cdef Py_ssize_t k = 0, lane
    while True:
        for lane in range(LANES):
            lanes[lane] = entry(row, k + lane)
        for lane in range(LANES):
            target[k + lane] = lanes[lane]
        k += LANES
        if k >= row.length:
            return
