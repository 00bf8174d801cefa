cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals


@cython.final
cdef class AllColumns:
    cdef readonly Py_ssize_t rows, columns
    cdef Ints start, row
    cdef Reals value

    cdef load(self, GivenInts start, GivenInts row, GivenReals value)
