cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Longs, Reals

cdef enum:
    LANES = 4


@cython.final
cdef class SlicedMatrix:
    cdef readonly Py_ssize_t columns, slices, entries
    cdef readonly Reals sums, product
    cdef Longs start
    cdef Ints order, row
    cdef float[::1] value

    @cython.locals(length=int, total=double, is_kept=int)
    cdef void _count(self, GivenInts start, GivenInts row, GivenReals value, Ints kept, Ints place, Ints out) noexcept nogil
    @cython.locals(at=Py_ssize_t)
    cdef void _fill(self, GivenInts start, GivenInts row, GivenReals value, Ints kept, Ints place) noexcept nogil
    @cython.locals(a=double, b=double, c=double, d=double)
    cpdef void multiply(self, Reals vector) noexcept nogil
