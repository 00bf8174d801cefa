cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, GivenLongs, GivenReals, Ints, Reals
from formalsimplex.base.basis_status cimport is_nonbasic

cdef double inf
cdef int AT_LOWER, BASIC

@cython.locals(least=double, largest=double, is_nan=bint)
cpdef (double, double) extremes(const double[:] values) noexcept

cpdef bint is_anywhere_above(GivenReals first, GivenReals second) noexcept

@cython.locals(out=Ints, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
cpdef positions_among(GivenLongs ascending, GivenLongs wanted, int offset=*)

@cython.locals(out=Ints, count=Py_ssize_t)
cpdef basic_first(Flags statuses)

cpdef void clear_basic(Reals values, Flags statuses) noexcept

@cython.locals(next_of=Ints, column=Ints, entry=Reals)
cpdef tuple by_rows(Py_ssize_t rows, GivenInts start, GivenInts row, GivenReals value)
