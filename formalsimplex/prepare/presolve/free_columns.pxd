cimport cython

from formalsimplex.base.arrays cimport Flags
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep, mirrored
from formalsimplex.prepare.presolve.lines cimport MatrixLines
from formalsimplex.prepare.presolve.removal cimport fix_column

cdef double PRESOLVE_PIVOT_SHARE
cdef int AT_LOWER, AT_UPPER, BASIC
cdef Py_ssize_t MAX_FILL, LARGEST_COUNTED_UPDATE, SHORT_COLUMN


cdef class Substitution(PresolveStep):
    cdef Py_ssize_t row, column
    cdef double pivot

    cdef void postsolve(self, Solution solution)


cpdef void substitute_free_columns(PresolveMatrix lp)
cpdef void reduce_free_column(PresolveMatrix lp, Py_ssize_t column)
@cython.locals(is_better=bint)
cdef Py_ssize_t _choose_pivot(PresolveMatrix lp, Py_ssize_t column) noexcept
cdef bint _leads_row(PresolveMatrix lp, Py_ssize_t row, double size) noexcept
@cython.locals(across=Py_ssize_t, down=Py_ssize_t)
cdef Py_ssize_t _most_fill(PresolveMatrix lp, Py_ssize_t row, Py_ssize_t column) noexcept
@cython.locals(is_boxed=bint, allowed=Py_ssize_t)
cdef bint _fills_little(PresolveMatrix lp, Py_ssize_t column, Py_ssize_t k) noexcept
@cython.locals(count=Py_ssize_t)
cdef Py_ssize_t _overlap(MatrixLines lines, Py_ssize_t first, Py_ssize_t second) noexcept
cdef bint is_affordable(PresolveMatrix lp, Py_ssize_t row, Py_ssize_t column) noexcept
@cython.locals(step=Substitution)
cdef void substitute(PresolveMatrix lp, Py_ssize_t column, Py_ssize_t k)
cdef void _update(MatrixLines lines, Py_ssize_t first, Py_ssize_t second, double pivot)
