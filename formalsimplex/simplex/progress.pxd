cimport cython

from formalsimplex.simplex.staircase cimport Axis, Staircases

cdef double inf, NEGLIGIBLE
cdef int ABOVE, BELOW
cdef Py_ssize_t MAX_SETBACKS, SETBACKS_BEFORE_CARE, REPAIR_SETBACKS, MIN_PATIENCE, PATIENCE, IDLE_PATIENCE


@cython.final
cdef class ProgressGuard:
    cdef Axis basic, nonbasic
    cdef double sign, best
    cdef Py_ssize_t setbacks, unproven, iterations, shifts, improved_at

    cdef void begin_phase(self, Py_ssize_t iterations) noexcept nogil
    cdef void note_setback(self) noexcept nogil
    cdef void note_repair(self) noexcept nogil
    cdef bint wants_accuracy(self) noexcept nogil
    @cython.locals(has_improved=bint, is_idle=bint, is_slow=bint)
    cdef bint is_stuck(self, Py_ssize_t iterations) noexcept nogil
    cdef double objective(self) noexcept nogil
