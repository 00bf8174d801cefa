cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.kernels cimport compress, set_to_zero, sum_of_squares

cdef double NEGLIGIBLE, MEMORY
cdef Py_ssize_t SPARE


@cython.final
cdef class Vector:
    cdef readonly Py_ssize_t size, count
    cdef readonly Ints index
    cdef readonly Reals value

    cpdef void clear(self) noexcept
    cpdef void append(self, Py_ssize_t position, double value) noexcept
    cdef void gather(self, Reals full) noexcept
    cdef void scatter(self, Reals full, double factor) noexcept
    cdef void erase_from(self, Reals full) noexcept
    cdef void negate(self) noexcept
    cpdef double at(self, Py_ssize_t position) noexcept
    cpdef double squared_norm(self) noexcept
    cdef double blend_share(self, double running_share) noexcept


cpdef Vector vector_of(Reals full)
