"""A hash table of fingerprints, and the grouping of vertices by it."""

import numpy as np

cimport cython

from modecomp.structures._signals cimport poll_signals
from modecomp.structures._types cimport offset_t

cdef object SLOT = np.dtype([("key", np.uint32), ("value", np.int32)])

cdef enum:
    GROUPED = -2


@cython.final
cdef class Table:
    def __cinit__(self, Py_ssize_t most_keys):
        self.slots = np.empty(max(2 * most_keys, <Py_ssize_t> CACHED_SLOTS) + MAX_PROBES, SLOT)


@cython.final
cdef class Grouper:
    def __cinit__(self, vertex_t n):
        self.table = Table(n)
        self.previous = np.empty(n, np.int32)
        self.shared_slots = np.empty(n // 2, np.uint32)
        self.grouped = np.empty(n, np.int32)
        self.group_ends = np.empty(n // 2, np.int32)

    cdef int group(self, const vertex_t* vertices, const uint32_t* keys,
                   vertex_t count) except -1 nogil:
        """Gather the vertices that share their key with another."""
        cdef vertex_t item, earlier, group, group_count = 0, filled = 0
        cdef Py_ssize_t slot
        cdef offset_t steps = 0
        self.table.reset(count)
        for item in range(count):
            slot = self.table.find(keys[item])
            earlier = self.table.slots[slot].value
            self.table.slots[slot].value = item
            self.previous[item] = earlier
            if earlier != NONE and self.previous[earlier] == NONE:
                self.shared_slots[group_count] = slot
                group_count += 1
                poll_signals(&steps, 1)
        for group in range(group_count):
            item = self.table.slots[self.shared_slots[group]].value
            while item != NONE:
                self.grouped[filled] = vertices[item]
                filled += 1
                earlier = self.previous[item]
                self.previous[item] = GROUPED
                item = earlier
            self.group_ends[group] = filled
        self.group_count = group_count
        return 0

    cdef void append_the_unique(self, const vertex_t* vertices, vertex_t count) noexcept nogil:
        """Put the vertices that `group` left out after the groups."""
        cdef vertex_t filled = self.group_ends[self.group_count - 1] if self.group_count else 0
        cdef vertex_t item
        for item in range(count):
            if self.previous[item] != GROUPED:
                self.grouped[filled] = vertices[item]
                filled += 1
