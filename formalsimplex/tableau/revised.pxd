cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.lu.factors cimport Factors
from formalsimplex.tableau.lu.storage cimport Lines
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE, REFRESH_COST, MATRIX_ENTRY_COST, COLUMN_COST, FACTOR_COST, UPDATE_COST, UPDATE_ENTRY_COST
cdef Py_ssize_t SCAN_SPEED


cdef class RevisedTableau(WorkingTableau):
    cdef Ints start, index
    cdef Reals value, tall, wide
    cdef Factors factors
    cdef Lines nonbasic
    cdef Vector solution, unit
    cdef double column_share, row_share, times_share, transposed_share
    cdef double wear

    cdef load_nonbasic(self)
    cdef void add_nonbasic(self, Py_ssize_t s) noexcept
    cdef void swap(self, Py_ssize_t r, Py_ssize_t s) noexcept
    @cython.locals(visited=Py_ssize_t)
    cdef void combine_rows(self, Vector y, Vector out) noexcept
    cdef void gather_along_rows(self, Vector y, Vector out) noexcept
