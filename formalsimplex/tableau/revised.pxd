from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.lu.factors cimport Factors, Share
from formalsimplex.tableau.lu.storage cimport Lines
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE


cdef class RevisedTableau(WorkingTableau):
    cdef Ints start, index
    cdef Reals value, tall, wide
    cdef Factors factors
    cdef Lines nonbasic
    cdef Vector solution
    cdef Share column_share, row_share, times_share, transposed_share
    cdef double wear

    cdef load_nonbasic(self)
    cdef void add_nonbasic(self, Py_ssize_t s) noexcept
    cdef void swap(self, Py_ssize_t r, Py_ssize_t s) noexcept
    cdef void load_columns(self, Vector x, double sign) noexcept
    cdef void load_positions(self, Vector y, double sign) noexcept
    cdef void combine_rows(self, Vector y, Vector out) noexcept
    cdef void gather_along_rows(self, Vector y, Vector out) noexcept
