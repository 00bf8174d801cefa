cimport cython

from formalsimplex.base.arrays cimport Ints
from formalsimplex.base.workspace cimport spare_ints


@cython.final
cdef class GainHeap:
    cdef Ints node, place, gain
    cdef Py_ssize_t count

    cdef void clear(self) noexcept nogil
    cdef void add(self, Py_ssize_t i, int gain) noexcept nogil
    @cython.locals(at=Py_ssize_t)
    cdef void raise_by(self, Py_ssize_t i, int more) noexcept nogil
    @cython.locals(at=Py_ssize_t, child=Py_ssize_t)
    cdef Py_ssize_t take_best(self) noexcept nogil
    cdef void put(self, Py_ssize_t i, Py_ssize_t at) noexcept nogil
