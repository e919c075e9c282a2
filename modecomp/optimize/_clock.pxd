cimport cython

from modecomp.structures._types cimport offset_t

cdef enum:
    # A step that misses every cache takes about 100 ns, so checks are under 0.25 s apart.
    STEPS_BETWEEN_CHECKS = 1 << 21


@cython.final
cdef class Clock:
    cdef object time_limit
    cdef double deadline
    cdef offset_t unchecked_steps

    cdef int expire_if_due(self) except -1

    cdef inline int tick(self, offset_t steps) except -1 nogil:
        """Count work, and now and then look for Ctrl-C and at the time."""
        self.unchecked_steps += steps
        if self.unchecked_steps >= STEPS_BETWEEN_CHECKS:
            with gil:
                self.expire_if_due()
        return 0
