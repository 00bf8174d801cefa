cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, GivenReals, Ints
from formalsimplex.base.workspace cimport spare_ints, zero_flags, zero_ints


@cython.final
cdef class Arcs:
    cdef readonly Py_ssize_t nodes, columns
    cdef GivenInts start, row
    cdef GivenReals value
    cdef Ints tail, head, leader
    cdef Flags is_flipped

    cpdef bint find(self) except -1
    cdef bint has_unit_pairs(self) noexcept
    cdef bint orient_rows(self) noexcept
    cdef Py_ssize_t leader_of(self, Py_ssize_t i) noexcept
    cdef void attach(self, Py_ssize_t variable, Py_ssize_t i, double entry) noexcept
