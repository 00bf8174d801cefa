cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_ints
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.linalg.lu.factors cimport Elimination, Factors
from formalsimplex.linalg.lu.storage cimport Pivots
from formalsimplex.linalg.vector cimport Vector

cdef double inf


@cython.final
cdef class Underdetermined:
    cdef readonly Py_ssize_t rank
    cdef readonly Ints chosen
    cdef Factors factors
    cdef Vector given, found

    @cython.locals(pivots=Pivots, count=Py_ssize_t)
    cdef factorise(self, AllColumns columns, Ints offered, double min_pivot)
    @cython.locals(scale=double, largest=double, value=double)
    cpdef double solve(self, Reals sides, Reals out) noexcept


cdef Pivots _eliminated(AllColumns columns, Ints offered, double min_pivot)
