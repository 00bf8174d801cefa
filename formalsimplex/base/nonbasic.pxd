cimport cython

from formalsimplex.base.arrays cimport Flags, GivenReals, Reals
from formalsimplex.base.basis_status cimport is_nonbasic

cdef double inf
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC

@cython.locals(has_lower=bint, has_upper=bint)
cpdef void move_to_finite_bounds(Flags status, GivenReals lower, GivenReals upper) noexcept nogil
cpdef void load_nonbasic_values(Flags status, GivenReals lower, GivenReals upper, Reals values) noexcept nogil
