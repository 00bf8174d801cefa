cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport zero_ints, zero_reals
from formalsimplex.prepare.presolve.presolve_matrix cimport at_most
from formalsimplex.prepare.presolve.duplicates cimport cell_of, fingerprint, random_weights
from formalsimplex.prepare.presolve.lines cimport Ranges

cdef double inf


@cython.final
cdef class Scan:
    cdef Py_ssize_t rows, columns
    cdef GivenInts start, row
    cdef GivenReals value
    cdef Ints lengths
    cdef Reals cost, lower, upper
    cdef Ranges activity

    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t plain_columns(self) noexcept
    cdef void sum_rows(self) noexcept
    @cython.locals(count=Py_ssize_t, is_short=bint, is_redundant=bint)
    cdef Py_ssize_t reducible_rows(self) noexcept
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t free_columns(self) noexcept
    cdef bint _is_implied(self, Py_ssize_t column, double direction) noexcept
    @cython.locals(count=Py_ssize_t)
    cdef Py_ssize_t dominated_columns(self) noexcept
    cdef bint _is_unopposed(self, Py_ssize_t column, double direction) noexcept
    @cython.locals(totals=Reals, sizes=Reals)
    cdef Reals row_fingerprints(self)
    @cython.locals(sample=Reals, count=Py_ssize_t, size=cython.double)
    cdef Reals column_fingerprints(self, int thinning)
