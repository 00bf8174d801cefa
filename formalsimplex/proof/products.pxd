cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Reals

cpdef void add_row_sums(GivenInts start, GivenInts row, GivenReals value, GivenReals x, Reals sums, Reals sizes)

@cython.locals(size=double)
cpdef void subtract_column_sums(GivenInts start, GivenInts row, GivenReals value, GivenReals y, Reals sums, Reals sizes)
