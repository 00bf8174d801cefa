cimport cython
from libc.math cimport exp2, log2, rint

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport filled_reals, spare_reals, zero_reals

cdef Py_ssize_t MAX_SWEEPS
cdef double UNIT_SHARE, UNIT_RANGE, SETTLED, LARGEST_EXPONENT, STRAY_ENTRY, inf


@cython.final
cdef class CurtisReid:
    cdef GivenInts start, row
    cdef GivenReals value
    cdef Reals size, row_size, row_count, row_sum, row_exponent, column_size, column_count, column_exponent

    cpdef run(self)
    @cython.locals(units=Py_ssize_t)
    cdef bint has_unit_entries(self) noexcept
    @cython.locals(gap=double, top=double, row_top=Reals, row=Ints)
    cdef move_strays(self)
    @cython.locals(total=double, count=double)
    cdef sum_sizes(self)
    @cython.locals(total=double)
    cdef void balance_columns(self) noexcept
    @cython.locals(change=double)
    cdef double balance_rows(self) noexcept
    @cython.locals(factor=Reals)
    cpdef factors(self)


cpdef double power_of_two(double exponent) noexcept

@cython.locals(out=Reals, inverse=Reals, n=Py_ssize_t, start=GivenInts, row=GivenInts, value=GivenReals)
cpdef scaled_matrix(matrix, GivenReals factors)

@cython.locals(factor=Reals, n=Py_ssize_t, start=GivenInts, row=GivenInts, value=GivenReals)
cpdef extended_factors(matrix, GivenReals old_factors, GivenInts index_map)
