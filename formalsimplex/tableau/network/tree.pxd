cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_reals

cdef int NONE


@cython.final
cdef class SpanningTree:
    cdef Py_ssize_t root
    cdef Ints parent, first_child, next_sibling, previous_sibling, size, position, node_at, listed
    cdef Reals way

    cdef void clear(self) noexcept nogil
    cdef void hang(self, Py_ssize_t node, Py_ssize_t parent, Py_ssize_t position, double way) noexcept nogil
    cdef void unhang(self, Py_ssize_t node) noexcept nogil
    cdef Py_ssize_t list_below(self, Py_ssize_t top, Py_ssize_t without) noexcept nogil
    cdef void count_sizes(self) noexcept nogil
    cdef bint is_below(self, Py_ssize_t node, Py_ssize_t top) noexcept nogil
    cdef void exchange(self, Py_ssize_t cut, Py_ssize_t inner, Py_ssize_t outer, double way) noexcept nogil
    cdef void move_size(self, Py_ssize_t source, Py_ssize_t target, int moved) noexcept nogil
