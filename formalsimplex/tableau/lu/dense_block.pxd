cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.kernels cimport add_multiple
from formalsimplex.tableau.lu.storage cimport Lines, Pivots

cdef double NEGLIGIBLE, SINGULAR
cdef Py_ssize_t ENTRIES_A_VISIT

cdef eliminate_dense_block(Lines columns, Pivots pivots)


@cython.final
cdef class DenseBlock:
    cdef Pivots pivots
    cdef Ints row, column
    cdef Reals table
    cdef Py_ssize_t height, done

    @cython.locals(place=Ints)
    cdef load(self, Lines columns)
    cdef run(self)
    cdef Py_ssize_t largest_in(self, Py_ssize_t j) noexcept
    cdef void raise_row(self, Py_ssize_t i, Py_ssize_t first_column) noexcept
    cdef void eliminate(self, Py_ssize_t j) noexcept
