cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport zero_ints, zero_reals
from formalsimplex.linalg.lu.storage cimport Pivots, Triplets

cdef double NEGLIGIBLE
cdef Py_ssize_t MIN_LENGTH, LONG_TO_MEAN


@cython.final
cdef class LongColumns:
    cdef Pivots pivots
    cdef Triplets aside
    cdef Ints length, row_of_step
    cdef Reals work
    cdef Py_ssize_t first_multiplier

    @cython.locals(kept=Py_ssize_t, least=Py_ssize_t)
    cdef bint set_aside(self, Triplets nucleus) except -1 nogil
    cdef int bring_back(self, Triplets nucleus) except -1 nogil
    cdef void apply_multipliers(self) noexcept nogil
    cdef int store(self, Py_ssize_t j, Triplets nucleus) except -1 nogil
