cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_flags, zero_ints, zero_reals
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.network.arcs cimport Arcs
from formalsimplex.tableau.network.incidence cimport Incidence
from formalsimplex.tableau.network.tree cimport SpanningTree
from formalsimplex.linalg.vector cimport Vector

cdef double NEGLIGIBLE
cdef int NONE
cdef Py_ssize_t MIN_LIFE


@cython.final
cdef class NetworkTableau(WorkingTableau):
    cdef Arcs arcs
    cdef SpanningTree tree
    cdef Incidence incidence
    cdef Reals at_node, tall
    cdef Flags is_listed
    cdef Py_ssize_t cut, entering, age

    cdef void gather_along_paths(self, Vector x, Vector out) noexcept nogil
    cdef bint sum_flows(self, Vector x, double sign) noexcept nogil
    cdef void sum_potentials(self, Vector y, double sign) noexcept nogil
    cdef double potential_drop(self, Py_ssize_t s) noexcept nogil
    cdef void grow_from(self, Py_ssize_t top) noexcept nogil
    cdef Py_ssize_t repair(self) noexcept nogil
