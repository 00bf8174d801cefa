cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.draft cimport Draft, Solution, PresolveStep, at_most, mirrored
from formalsimplex.prepare.presolve.lines cimport DraftLines
from formalsimplex.prepare.presolve.removal cimport fix_column

cdef double inf, PRESOLVE_PIVOT_SHARE
cdef int AT_LOWER, AT_UPPER, BASIC
cdef Py_ssize_t MOST_FILL, LARGEST_COUNTED_UPDATE, READS_PER_ENTRY, SHORT_COLUMN

cpdef void substitute_free_columns(Draft draft)
cpdef void reduce_free_column(Draft draft, Py_ssize_t column)
cdef bint is_implied(Draft draft, Py_ssize_t column, int side) noexcept
@cython.locals(is_better=bint)
cdef Py_ssize_t _choose_pivot(Draft draft, Py_ssize_t column) noexcept
cdef bint _leads_row(Draft draft, Py_ssize_t row, double size) noexcept
@cython.locals(across=Py_ssize_t, down=Py_ssize_t)
cdef Py_ssize_t _most_fill(Draft draft, Py_ssize_t row, Py_ssize_t column) noexcept
cdef bint _fills_little(Draft draft, Py_ssize_t column, Py_ssize_t k) noexcept
@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _overlap(DraftLines lines, Py_ssize_t first, Py_ssize_t second) noexcept
cdef bint is_affordable(Draft draft, Py_ssize_t row, Py_ssize_t column) noexcept
cdef bint _has_effort_left(Draft draft) noexcept
cdef void substitute(Draft draft, Py_ssize_t column, Py_ssize_t k)
cdef void _update(DraftLines lines, Py_ssize_t first, Py_ssize_t second, double pivot)


cdef class Substitution(PresolveStep):
    cdef Py_ssize_t row, column
    cdef double pivot

    cdef void postsolve(self, Solution solution)
