"""Breadth-first forests of a union of partially complemented lists. O(k n + m) for k terms.

A complemented row is merged with the sorted list of the undiscovered vertices of its class. Each
of those is either in the row, which pays for the step, or leaves the list for good.

Dahlhaus, Gustedt and McConnell, "Partially Complemented Representations of Digraphs", section 5.
"""

import numpy as np

cimport cython

from modecomp.graph._csr cimport Graph, Row, entry
from modecomp.graph._lists cimport Members, item
from modecomp.structures._signals cimport poll_signals
from modecomp.structures._types cimport NONE, byte_t, offset_t, vertex_t


def breadth_first(union, vertex_t start=NONE):
    """Return the order and the parents, for a sequence of Lists.

    The roots are taken in ascending order, or `start` is the only one.
    """
    cdef Search search = Search(union)
    cdef vertex_t root
    with nogil:
        for root in range(max(start, 0), search.n if start == NONE else start + 1):
            if not search.discovered[root]:
                search.grow_tree(root)
    return search.order.base[: search.count], search.parent.base


def number_trees(const vertex_t[::1] order, vertex_t[::1] parent):
    """Overwrite each parent in a whole forest with the number of its tree, and count the trees."""
    cdef vertex_t position, count = 0
    with nogil:
        for position in range(order.shape[0]):
            count += parent[order[position]] == NONE
            parent[order[position]] = count - 1
    return count


@cython.final
cdef class Search:
    cdef vertex_t n
    # The plain terms as Graphs. For each other term, Members that hold its undiscovered vertices,
    # and some that have been discovered since their class was last merged with a row.
    cdef tuple plain_terms, other_terms
    cdef Py_ssize_t plain_count, other_count
    cdef byte_t[::1] discovered
    # The discovered vertices. Those whose rows have yet to be read are the queue.
    cdef vertex_t[::1] order
    cdef vertex_t count
    cdef vertex_t[::1] parent
    cdef offset_t steps

    def __cinit__(self, union):
        self.n = union[0].graph.n
        self.plain_terms = tuple([lists.graph for lists in union if lists.is_plain])
        self.other_terms = tuple(
            [Members(lists, filled=True) for lists in union if not lists.is_plain]
        )
        self.plain_count, self.other_count = len(self.plain_terms), len(self.other_terms)
        self.discovered = np.zeros(self.n, np.uint8)
        self.order = np.empty(self.n, np.int32)
        self.parent = np.full(self.n, NONE, np.int32)

    cdef inline int grow_tree(self, vertex_t root) except -1 nogil:
        cdef vertex_t head = self.count
        cdef Py_ssize_t index
        cdef void* term
        self.discover(root, NONE)
        while head < self.count < self.n:
            for index in range(self.plain_count):
                term = item(self.plain_terms, index)
                self.look_ahead(<Graph> term, head)
                self.read_plain_row(<Graph> term, self.order[head])
            for index in range(self.other_count):
                term = item(self.other_terms, index)
                self.look_ahead((<Members> term).lists.graph, head)
                self.read_row(<Members> term, self.order[head])
            head += 1
            poll_signals(&self.steps, 1)
        return 0

    cdef inline void look_ahead(self, Graph graph, vertex_t head) noexcept nogil:
        if head + 16 < self.count:
            graph.prefetch_offset(self.order[head + 16])
            graph.prefetch_row(self.order[head + 8])

    cdef inline void read_plain_row(self, Graph graph, vertex_t vertex) noexcept nogil:
        cdef Row row = graph.row(vertex)
        cdef Py_ssize_t k
        for k in range(row.length):
            self.discover(entry(row, k), vertex)
        self.steps += row.length

    cdef void read_row(self, Members waiting, vertex_t vertex) noexcept nogil:
        cdef Row row = waiting.lists.graph.row(vertex)
        cdef int complemented = waiting.lists.complemented_class(vertex)
        cdef Py_ssize_t k
        for k in range(row.length):
            if waiting.lists.class_of(entry(row, k)) != complemented:
                self.discover(entry(row, k), vertex)
        self.steps += row.length
        if complemented == NONE:
            return
        cdef vertex_t position, member, kept = waiting.start[complemented]
        k = 0
        for position in range(waiting.start[complemented], waiting.end[complemented]):
            member = waiting.vertices[position]
            while k < row.length and entry(row, k) < member:
                k += 1
            if k < row.length and entry(row, k) == member:
                waiting.vertices[kept] = member
                kept += 1
            else:
                self.discover(member, vertex)
        waiting.end[complemented] = kept

    cdef inline void discover(self, vertex_t vertex, vertex_t parent) noexcept nogil:
        if not self.discovered[vertex]:
            self.order[self.count] = vertex
            self.count += 1
            self.parent[vertex] = parent
            self.discovered[vertex] = True
