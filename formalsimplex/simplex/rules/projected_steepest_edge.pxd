cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_reals, zero_flags, zero_reals

cdef double MIN_WEIGHT
cdef Py_ssize_t MAX_WEIGHED


cdef class ProjectedSteepestEdge(Rule):
    cdef readonly Flags row_in_reference, column_in_reference
    cdef Vector projected
    cdef Reals products
    cdef bint refers_to_logicals

    @cython.locals(former=ProjectedSteepestEdge)
    cdef bint inherit(self, Rule other, Ints index_map) except -1
    cdef Flags reference_variables(self)
    cdef void find_logical_reference(self) noexcept nogil
    cdef void reset_reference(self) noexcept nogil
    cdef double project(self, Py_ssize_t s, Vector column) noexcept nogil
    cdef void exchange(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
