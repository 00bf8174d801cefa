cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep, at_most, mirrored
from formalsimplex.prepare.presolve.lines cimport Ranges
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column

cdef double inf, PRESOLVE_STRICT_MARGIN
cdef int AT_LOWER, AT_UPPER, BASIC


cdef class ForcingRow(PresolveStep):
    cdef Py_ssize_t row
    cdef int side

    cdef void postsolve(self, Solution solution)


cpdef void reduce_by_activity(PresolveMatrix lp, Py_ssize_t row)
@cython.locals(affected=Flags)
cpdef void drop_implied_rows(PresolveMatrix lp)
cdef bint is_clear_of(double lower, double least) noexcept
@cython.locals(step=ForcingRow)
cdef void _force(PresolveMatrix lp, Py_ssize_t row, int side)
