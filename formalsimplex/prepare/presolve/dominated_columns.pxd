cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.draft cimport Draft, Solution, PresolveStep, mirrored
from formalsimplex.prepare.presolve.lines cimport Ranges, difference
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column

cdef double inf, PRESOLVE_STRICT_MARGIN
cdef int AT_LOWER, AT_UPPER, BASIC

cpdef void reduce_by_dual_signs(Draft draft, Py_ssize_t column)
cdef bint _is_unopposed(Draft draft, Py_ssize_t column, int side) noexcept
cdef void _push(Draft draft, Py_ssize_t column, int side)
cpdef void reduce_by_dual_bounds(Draft draft)
cdef Ranges _dual_signs(Draft draft)
cdef void _bound_dual(Draft draft, Ranges duals, Py_ssize_t column) noexcept
@cython.locals(affected=Flags)
cdef void _fix_dominated(Draft draft, Ranges duals)
cdef void _make_equation(Draft draft, Py_ssize_t row, int side)


cdef class RelievingColumn(PresolveStep):
    cdef Py_ssize_t column
    cdef int side

    cdef void postsolve(self, Solution solution)


cdef class BindingRow(PresolveStep):
    cdef Py_ssize_t row
    cdef int side

    cdef void postsolve(self, Solution solution)
