cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_ints


@cython.final
cdef class Merge:
    cdef GivenInts old_start, old_row, new_row_of, rows, columns
    cdef GivenReals old_value, values
    cdef Ints start, row, order
    cdef Reals value
    cdef Py_ssize_t count

    @cython.locals(k=Py_ssize_t, end=Py_ssize_t, edit=Py_ssize_t)
    cpdef Py_ssize_t run(self, GivenInts index_map, Ints start, Ints row, Reals value) except -1
    cdef Py_ssize_t copy_above(self, Py_ssize_t k, Py_ssize_t end, Py_ssize_t row) noexcept
    cdef void put(self, Py_ssize_t row, double value) noexcept


@cython.locals(first=Ints, result=Ints)
cdef Ints _sorted_by(GivenInts key, Py_ssize_t keys, Ints order)
