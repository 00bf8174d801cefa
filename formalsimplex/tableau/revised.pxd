cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.columns cimport AllColumns
from formalsimplex.tableau.lu.factors cimport Factors
from formalsimplex.tableau.lu.storage cimport Lines
from formalsimplex.tableau.vector cimport Vector
from formalsimplex.base.workspace cimport zero_reals

cdef double NEGLIGIBLE, FIXED_COST, MATRIX_ENTRY_COST, COLUMN_COST, FACTOR_COST, UPDATE_COST, ETA_ENTRY_COST
cdef Py_ssize_t SCAN_SPEED


@cython.final
cdef class RevisedTableau(WorkingTableau):
    cdef AllColumns matrix
    cdef Reals tall, wide
    cdef readonly Factors lu
    cdef Lines nonbasic
    cdef Vector solution, unit
    cdef double column_density, rho_density, times_density, transposed_density, time_lost

    cdef inherit(self, RevisedTableau other)
    cdef load_nonbasic(self)
    cdef void add_nonbasic(self, Py_ssize_t s) noexcept nogil
    cdef void swap(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
    @cython.locals(visited=Py_ssize_t)
    cdef void price_by_rows(self, Vector y, Vector out) noexcept nogil
    cdef void gather_along_rows(self, Vector y, Vector out) noexcept nogil
    cdef Py_ssize_t replace_dependent_columns(self) noexcept nogil
