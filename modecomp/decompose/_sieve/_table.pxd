# A hash table of fingerprints, and the grouping of vertices by it.

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from modecomp.structures._types cimport NONE, vertex_t

cdef enum:
    # A key that finds no slot of its own in so many tries shares the last. That counts as a
    # collision of fingerprints, so it costs time and never exactness.
    MAX_PROBES = 64
    # Up to this size a table is kept sparse, since a second probe is a mispredicted branch.
    CACHED_SLOTS = 1 << 13


cdef struct Slot:
    uint32_t key
    # NONE in a free slot.
    vertex_t value


@cython.final
cdef class Table:
    cdef Slot[::1] slots
    cdef uint64_t size

    cdef inline void reset(self, Py_ssize_t key_count) noexcept nogil:
        self.size = max(2 * key_count, min(8 * key_count, <Py_ssize_t> CACHED_SLOTS))
        memset(&self.slots[0], 0xFF, (self.size + min(key_count, <Py_ssize_t> MAX_PROBES))
               * sizeof(Slot))

    cdef inline Py_ssize_t find(self, uint32_t key) noexcept nogil:
        """The slot of a key. If it is free, the caller may take it by setting its value."""
        cdef Py_ssize_t slot = (<uint32_t> (key * 0x85EBCA6BU) * self.size) >> 32
        cdef Py_ssize_t last = slot + MAX_PROBES - 1
        while self.slots[slot].value != NONE:
            if self.slots[slot].key == key or slot == last:
                return slot
            slot += 1
        self.slots[slot].key = key
        return slot


@cython.final
cdef class Grouper:
    cdef Table table
    # For each item, the previous one with its key, or NONE.
    cdef vertex_t[::1] previous
    cdef uint32_t[::1] shared_slots
    # The result: the groups of two or more, one after another, and where each ends.
    cdef vertex_t[::1] grouped
    cdef vertex_t[::1] group_ends
    cdef vertex_t group_count

    cdef int group(self, const vertex_t* vertices, const uint32_t* keys,
                   vertex_t count) except -1 nogil
    cdef void append_the_unique(self, const vertex_t* vertices, vertex_t count) noexcept nogil
