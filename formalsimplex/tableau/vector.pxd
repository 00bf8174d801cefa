cimport cython

from formalsimplex.arrays cimport Ints, Reals

cdef double NEGLIGIBLE


@cython.final
cdef class Vector:
    cdef readonly Py_ssize_t count
    cdef readonly Ints index
    cdef readonly Reals value

    cpdef void clear(self) noexcept
    cpdef void append(self, Py_ssize_t position, double value) noexcept
    cpdef void gather(self, Reals full) noexcept
    cpdef double at(self, Py_ssize_t position) noexcept
    cpdef double squared_norm(self) noexcept
