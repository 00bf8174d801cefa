cimport cython

from formalsimplex.base.arrays cimport Flags, Ints
from formalsimplex.base.workspace cimport spare_ints, zero_flags, zero_ints
from formalsimplex.tableau.network.arcs cimport Arcs
from formalsimplex.linalg.vector cimport Vector


@cython.final
cdef class Incidence:
    cdef Ints start, other, place_of, at_tail, at_head
    cdef Flags way

    cdef load(self, Arcs arcs)
    cdef void place(self, Py_ssize_t variable, Py_ssize_t place) noexcept nogil
    cdef void place_all(self, Ints row_variables, Ints column_variables) noexcept nogil
    cdef void crossing(self, Ints nodes, Py_ssize_t count, Flags is_inside, double factor, Vector out) noexcept nogil
