cimport cython
from libc.math cimport sqrt

from formalsimplex.base.arrays cimport Flags, GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_reals, zero_flags, zero_reals


cdef double inf, CRASH_PIVOT_SHARE
cdef int AT_LOWER, BASIC


@cython.final
cdef class Columns:
    cdef Py_ssize_t rows, columns
    cdef GivenInts start, row
    cdef GivenReals value

    @cython.locals(largest=double, pivot=double)
    cpdef void crash(self, Ints candidates, Flags is_open, Flags statuses) noexcept
    @cython.locals(for_primal=double, for_formal=double)
    cpdef logical_violations(self, Reals cost, Reals lower, Reals upper)
    @cython.locals(products=Reals)
    cpdef Reals times_multipliers(self, Reals y)
    @cython.locals(best=Reals, kept=Ints, marks=Flags, place=Py_ssize_t)
    cpdef Flags best_of_each_row(self, Reals score, Py_ssize_t count)
    @cython.locals(unit=Reals, largest=Reals, own=double)
    cpdef equilibration(self, int passes)
