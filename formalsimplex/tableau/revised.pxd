cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.linalg.lu.factors cimport Factors
from formalsimplex.tableau.nonbasic_rows cimport NonbasicRows
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport zero_reals

cdef double FIXED_COST, MATRIX_ENTRY_COST, COLUMN_COST, FACTOR_COST, UPDATE_COST, ETA_ENTRY_COST, MEETING


@cython.final
cdef class RevisedTableau(WorkingTableau):
    cdef AllColumns matrix
    cdef Reals tall
    cdef readonly Factors lu
    cdef NonbasicRows nonbasic
    cdef Vector solution, rho, unit
    cdef double column_density, rho_density, transposed_density, time_lost, rho_sign

    cdef inherit(self, RevisedTableau other)
    cdef double refactorisation_cost(self) noexcept nogil
    cdef void swap(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
    cdef Py_ssize_t replace_dependent_columns(self) noexcept nogil
