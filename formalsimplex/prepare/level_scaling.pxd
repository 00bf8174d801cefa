cimport cython
from libc.math cimport log2

from formalsimplex.base.arrays cimport GivenReals, Reals
from formalsimplex.prepare.curtis_reid cimport power_of_two

cdef double inf, STRAY_BOUND, LARGEST_TYPICAL_BOUND, FAR


@cython.final
cdef class GeometricMean:
    cdef double product, logarithm, count

    cdef void add(self, double size) noexcept
    cdef double nearest_power_of_two(self) noexcept


@cython.locals(
    cost=GivenReals, lower=GivenReals, upper=GivenReals, out=Reals, mean=GeometricMean, size=Py_ssize_t, typical=double
)
cpdef scaled_levels(form, GivenReals line_factors)
