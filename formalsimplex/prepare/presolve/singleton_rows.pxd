cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep, at_most, mirrored
from formalsimplex.prepare.presolve.lines cimport difference
from formalsimplex.prepare.presolve.removal cimport drop_row

cdef int AT_LOWER, AT_UPPER, BASIC


cdef class PassedBounds(PresolveStep):
    cdef Py_ssize_t leader, follower, equation
    cdef double ratio, entry
    cdef bint gave_lower, gave_upper, left_fixed

    cdef void postsolve(self, Solution solution)


cpdef void reduce_singleton_row(PresolveMatrix lp, Py_ssize_t row)
@cython.locals(step=PassedBounds)
cdef PassedBounds pass_bounds(PresolveMatrix lp, Py_ssize_t leader, Py_ssize_t follower, double ratio, double shift)
