cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_ints
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.linalg.lu.factors cimport Elimination, Factors
from formalsimplex.linalg.vector cimport Vector

cdef double inf


@cython.final
cdef class Underdetermined:
    cdef readonly Py_ssize_t rank
    cdef readonly Ints chosen
    cdef Factors factors
    cdef Vector given, found

    @cython.locals(offered=Ints)
    cdef factorise(self, AllColumns columns, double min_pivot)
    @cython.locals(count=Py_ssize_t)
    cdef choose(self, Elimination elimination, Py_ssize_t unknowns, Py_ssize_t equations)
    @cython.locals(scale=double, largest=double, value=double)
    cpdef double solve(self, Reals sides, Reals out) noexcept
