cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep, mirrored, resting_place, value_at
from formalsimplex.prepare.presolve.lines cimport difference
from formalsimplex.prepare.presolve.removal cimport drop_row

cdef double PRESOLVE_PIVOT_SHARE
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC


cdef class Merger(PresolveStep):
    cdef Py_ssize_t keeper, partner
    cdef double ratio, lower, upper, dual

    cdef void postsolve(self, Solution solution)
    cdef void _split_basic(self, Solution solution) noexcept
    cdef void _rest_keeper(self, Solution solution, int place) noexcept


cpdef void reduce_slack(PresolveMatrix lp, Py_ssize_t column)
cdef void merge_slack(PresolveMatrix lp, Py_ssize_t column)
cdef bint _is_penalty(PresolveMatrix lp, Py_ssize_t column) noexcept
@cython.locals(harm=Py_ssize_t)
cdef bint may_move_cost(PresolveMatrix lp, Py_ssize_t slack) noexcept
cdef int _infeasibility(PresolveMatrix lp, Py_ssize_t column, double cost) noexcept
@cython.locals(step=Merger)
cdef Merger merge(PresolveMatrix lp, Py_ssize_t keeper, Py_ssize_t partner, double ratio)
