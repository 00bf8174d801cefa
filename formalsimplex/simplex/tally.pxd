cimport cython

from formalsimplex.simplex.staircase cimport Axis, Staircases
from formalsimplex.linalg.vector cimport Vector

cdef double FEASIBILITY
cdef int AT_LOWER, AT_UPPER, BASIC


@cython.final
cdef class Tally:
    cdef public Py_ssize_t phase_1, degenerate, flipping
    cdef public double rule_seconds

    cdef void note_pivot(self, Axis rows, Axis columns, Py_ssize_t r, int side, Vector row, double sign) noexcept nogil
    cdef double shift_of(self, Staircases stairs, Py_ssize_t v) noexcept nogil
