cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport zero_ints, zero_reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.base.kernels cimport add_lines, dot_lines, subtract_products
from formalsimplex.linalg.vector cimport Vector

cdef double SINGULAR
cdef Py_ssize_t LANES, SPARSE_DOT, BLOCK, MIN_LIFE, SMALL

cdef Reals _aligned_reals(Py_ssize_t size)


@cython.final
cdef class DenseTableau(WorkingTableau):
    cdef Py_ssize_t height, width, waiting, age, life
    cdef AllColumns matrix
    cdef Ints in_order, position
    cdef Reals table, waiting_columns, waiting_rows, last_column, last_row, tall, wide, factors

    cdef void load_column(self, Py_ssize_t s) noexcept nogil
    cdef void load_row(self, Py_ssize_t r) noexcept nogil
    cdef void multiply(self, Vector x) noexcept nogil
    cdef void dot_waiting_rows(self, Vector x) noexcept nogil
    cdef void multiply_transposed(self, Vector y) noexcept nogil
    cdef void clear_cross(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
    cdef void load_logical_basis(self) noexcept nogil
    cdef bint bring_in(self, Py_ssize_t s) except -1 nogil
    cdef void rearrange(self) noexcept nogil
    cdef void swap_columns(self, Py_ssize_t s, Py_ssize_t other) noexcept nogil


cdef void _take(Reals full, double sign, Vector wanted, Reals out) noexcept nogil
