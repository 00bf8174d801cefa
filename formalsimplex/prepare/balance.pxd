cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals

cdef Py_ssize_t MOST_SWEEPS
cdef double SETTLED, inf


@cython.final
cdef class Balance:
    cdef Ints start, row
    cdef Flags weight
    cdef Reals size, row_sum, row_count
    cdef readonly Reals row_exponent, column_exponent

    @cython.locals(gap=double, top=double, row_top=Reals)
    cpdef drop_strays(self)
    cpdef run(self)
    cdef void balance_columns(self) noexcept
    @cython.locals(change=double)
    cdef double balance_rows(self) noexcept
    @cython.locals(out=Reals)
    cpdef Reals scaled(self, Reals value, Reals row_factor, Reals column_factor)
