cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.kernels cimport add_lines, dot_lines, subtract_products
from formalsimplex.tableau.vector cimport Vector

cdef double SINGULAR
cdef Py_ssize_t LANES, BLOCK, LEAST_LIFE


cdef class DenseTableau(WorkingTableau):
    cdef Py_ssize_t height, width, waiting, age, life
    cdef Ints start, index, in_order
    cdef Reals value, table, waiting_columns, waiting_rows, last_column, last_row, tall, wide, factors

    cdef void load_column(self, Py_ssize_t s) noexcept
    cdef void load_row(self, Py_ssize_t r) noexcept
    cdef void multiply(self, Vector x) noexcept
    cdef void multiply_transposed(self, Vector y) noexcept
    cdef void clear_cross(self, Py_ssize_t r, Py_ssize_t s) noexcept
    cdef void load_logical_basis(self) noexcept
    cdef bint bring_in(self, Py_ssize_t s, Ints position) except -1
    @cython.locals(old=Ints, table=Reals)
    cdef rearrange(self, Ints position)
    cdef void copy_column(self, Reals table, Py_ssize_t s, Ints position) noexcept


cdef void _take(Reals full, double sign, Vector wanted, Reals out) noexcept
