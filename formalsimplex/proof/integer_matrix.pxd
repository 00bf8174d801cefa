cimport cython

from formalsimplex.base.arrays cimport GivenInts, Ints, Longs
from formalsimplex.base.workspace cimport spare_ints


@cython.final
cdef class IntegerMatrix:
    cdef readonly object matrix
    cdef object ratios
    cdef GivenInts start
    cdef Longs first, last
    cdef Ints limbs
    cdef Py_ssize_t used

    @cython.locals(j=Py_ssize_t, at=Py_ssize_t, k=Py_ssize_t, new=list, positions=Ints, ratios=list, common=object)
    cdef convert(self, Ints columns)
    cdef store(self, Py_ssize_t k, object whole)
