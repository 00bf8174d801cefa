cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.kernels cimport add_multiple
from formalsimplex.linalg.lu.storage cimport Lines, Pivots
from formalsimplex.base.workspace cimport zero_ints, zero_reals

cdef double NEGLIGIBLE
cdef Py_ssize_t ENTRIES_A_VISIT


@cython.final
cdef class DenseBlock:
    cdef Pivots pivots
    cdef Ints row, column
    cdef Reals table
    cdef Py_ssize_t height, done

    @cython.locals(position=Ints)
    cdef load(self, Lines columns)
    cdef int run(self) except -1 nogil
    cdef Py_ssize_t largest_in(self, Py_ssize_t j) noexcept nogil
    cdef void raise_row(self, Py_ssize_t i, Py_ssize_t first_column) noexcept nogil
    cdef void eliminate(self, Py_ssize_t j) noexcept nogil


@cython.locals(block=DenseBlock)
cdef int eliminate_dense_block(Lines columns, Pivots pivots) except -1
