from formalsimplex.base.arrays cimport Flags, Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.vector cimport Vector
from formalsimplex.base.workspace cimport spare_reals, zero_flags

cdef double LEAST_WEIGHT


cdef class ProjectedSteepestEdge(Rule):
    cdef readonly Flags row_in_reference, column_in_reference
    cdef Vector projected
    cdef Reals products

    cdef void reset_reference(self) noexcept nogil
    cdef double project(self, Py_ssize_t s, Vector column) noexcept nogil
    cdef void exchange(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
