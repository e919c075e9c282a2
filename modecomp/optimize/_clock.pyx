"""Ends a search at its time limit, or on Ctrl-C."""

import time

cimport cython
from cpython.exc cimport PyErr_CheckSignals


@cython.final
cdef class Clock:
    def __cinit__(self, time_limit):
        self.time_limit = time_limit
        self.deadline = time.monotonic() + time_limit

    def check(self):
        self.expire_if_due()

    cdef int expire_if_due(self) except -1:
        self.unchecked_steps = 0
        PyErr_CheckSignals()
        if time.monotonic() >= self.deadline:
            raise TimeoutError(f"no optimum was proven within time_limit={self.time_limit:g} s")
        return 0
