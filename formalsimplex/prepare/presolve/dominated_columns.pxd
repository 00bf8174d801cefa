cimport cython

from formalsimplex.arrays cimport Flags, Ints, Reals
from formalsimplex.prepare.presolve.draft cimport Draft, Solution, Step, mirrored, resting_place, value_at
from formalsimplex.prepare.presolve.lines cimport Lines, Ranges, difference
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column

cdef double inf, PRESOLVE_STRICT_PRICE
cdef int AT_LOWER, AT_UPPER, BASIC

cpdef void reduce_by_dual_signs(Draft draft, Py_ssize_t column)
cdef bint _is_unopposed(Draft draft, Py_ssize_t column, int side) noexcept
cdef bint _has_bound(Draft draft, Py_ssize_t variable, int side) noexcept
cdef void _push(Draft draft, Py_ssize_t column, int side)


cdef class RelievingColumn(Step):
    cdef Py_ssize_t column
    cdef int side

    cdef void undo(self, Solution solution)


@cython.final
cdef class DualBounds:
    cdef Draft draft
    cdef Lines lines
    cdef Reals low, high
    cdef Ints low_giver, high_giver
    cdef Flags doubtful
    cdef Ranges sums

    cpdef void reduce(self)
    cdef void _bound_duals(self, Py_ssize_t column) noexcept
    cdef void _fix_columns(self, double margin)
    cdef bint _is_proof(self, Py_ssize_t column) noexcept
    cdef void _fix_if_dominated(self, Py_ssize_t column, double margin)
    @cython.locals(is_signed=bint)
    cdef void _make_equations(self)


cdef class BindingRow(Step):
    cdef Py_ssize_t row
    cdef int side

    cdef void undo(self, Solution solution)
