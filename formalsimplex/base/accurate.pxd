cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Reals
from formalsimplex.base.fma cimport product_error
from formalsimplex.base.workspace cimport zero_reals

cdef double sum_error(double a, double b, double total) noexcept nogil

@cython.locals(errors=Reals)
cpdef add_row_sums_accurately(GivenInts start, GivenInts row, GivenReals value, GivenReals x, Reals sums)

cpdef subtract_column_sums_accurately(GivenInts start, GivenInts row, GivenReals value, GivenReals y, Reals sums)
