cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.kernels cimport prefetch_entry
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_ints, zero_reals

cdef Py_ssize_t AHEAD


@cython.final
cdef class SchurComplement:
    cdef Py_ssize_t size
    cdef GivenInts row_start, column, direct_start, direct_row
    cdef GivenReals direct_value
    cdef Ints start, row, in_column
    cdef Reals value
    cdef readonly Reals diagonal, weight

    @cython.locals(filled=Ints)
    cdef int load(self, GivenReals value) except -1
    cdef void add_column(self, Py_ssize_t i, Reals table, Py_ssize_t first, Py_ssize_t width, Ints place) noexcept nogil
    cdef void condense(self, Reals f, Reals out) noexcept nogil
    cdef void expand(self, Reals y, Reals f, Reals out) noexcept nogil
