cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.base.workspace cimport zero_reals
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep, mirrored
from formalsimplex.prepare.presolve.lines cimport Ranges, difference
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column
from formalsimplex.prepare.presolve.singleton_columns cimport may_move_cost, merge_slack

cdef double inf, PRESOLVE_STRICT_MARGIN
cdef int AT_LOWER, AT_UPPER, BASIC, NONE, SEVERAL


cdef class RelievingColumn(PresolveStep):
    cdef Py_ssize_t column
    cdef int side

    cdef void postsolve(self, Solution solution)


cdef class BindingRow(PresolveStep):
    cdef Py_ssize_t row
    cdef int side

    cdef void postsolve(self, Solution solution)


cpdef void reduce_by_dual_signs(PresolveMatrix lp, Py_ssize_t column)
@cython.locals(found=Py_ssize_t)
cdef Py_ssize_t _opponent(PresolveMatrix lp, Py_ssize_t column, int side) noexcept
@cython.locals(is_slack=bint)
cdef bint _press(PresolveMatrix lp, Py_ssize_t column, Py_ssize_t k, int side) except -1
@cython.locals(step=RelievingColumn)
cdef void _push(PresolveMatrix lp, Py_ssize_t column, int side)
cpdef void reduce_by_dual_bounds(PresolveMatrix lp)
cdef Ranges _dual_signs(PresolveMatrix lp)
cdef void _bound_dual(PresolveMatrix lp, Ranges duals, Py_ssize_t column) noexcept
@cython.locals(affected=Flags)
cdef void _fix_dominated(PresolveMatrix lp, Ranges duals)
@cython.locals(step=BindingRow)
cdef void _make_equation(PresolveMatrix lp, Py_ssize_t row, int side)
