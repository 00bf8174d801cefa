from formalsimplex.arrays cimport Flags, Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.vector cimport Vector

cdef double LEAST_WEIGHT


cdef class ProjectedSteepestEdge(Rule):
    cdef readonly Flags row_counts, column_counts
    cdef Vector projected
    cdef Reals products

    cdef double project(self, Py_ssize_t s, Vector column) noexcept
    cdef void exchange(self, Py_ssize_t r, Py_ssize_t s) noexcept
