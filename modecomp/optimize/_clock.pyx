"""Ends a search at its time limit. The kernels must run under ``watched_by(clock.check)``."""

import time

cimport cython


@cython.final
cdef class Clock:
    def __cinit__(self, time_limit):
        self.time_limit = time_limit
        self.deadline = time.monotonic() + time_limit

    def check(self):
        if time.monotonic() >= self.deadline:
            raise TimeoutError(f"no optimum was proven within time_limit={self.time_limit:g} s")
