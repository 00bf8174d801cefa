cimport cython

from formalsimplex.base.arrays cimport GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals
from formalsimplex.base.kernels cimport compress, set_to_zero, sum_of_squares

cdef double NEGLIGIBLE, MEMORY
cdef Py_ssize_t SPARE


@cython.final
cdef class Vector:
    cdef readonly Py_ssize_t size, count
    cdef readonly Ints index
    cdef readonly Reals value

    cpdef void clear(self) noexcept nogil
    cpdef void append(self, Py_ssize_t position, double value) noexcept nogil
    cdef void gather(self, Reals full) noexcept nogil
    cdef void scatter(self, Reals full, double factor) noexcept nogil
    cdef void erase_from(self, Reals full) noexcept nogil
    cdef void negate(self) noexcept nogil
    cpdef double at(self, Py_ssize_t position) noexcept nogil
    cpdef double squared_norm(self) noexcept nogil
    cdef double mean_density(self, double so_far) noexcept nogil


cpdef Vector vector_of(GivenReals full)
