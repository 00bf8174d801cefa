from formalsimplex.prepare.presolve.draft cimport Draft, Solution, Step, mirrored, resting_place, value_at
from formalsimplex.prepare.presolve.removal cimport drop_row

cdef double PRESOLVE_PIVOT_SHARE
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC


cdef class Merger(Step):
    cdef Py_ssize_t keeper, partner
    cdef double ratio, lower, upper, dual

    cdef void undo(self, Solution solution)
    cdef void _split_basic(self, Solution solution) noexcept
    cdef int _resting_partner(self, Solution solution) noexcept
    cdef void _rest_keeper(self, Solution solution, int place) noexcept
    cdef void _rest_partner(self, Solution solution, int place) noexcept


cpdef void reduce_slack(Draft draft, Py_ssize_t column)
cdef Merger merge(Draft draft, Py_ssize_t keeper, Py_ssize_t partner, double ratio)
