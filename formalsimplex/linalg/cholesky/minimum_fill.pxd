cimport cython
from libc.math cimport sqrt

from formalsimplex.base.arrays cimport Ints, Longs
from formalsimplex.base.workspace cimport spare_ints, zero_ints
from formalsimplex.linalg.cholesky.graph cimport Graph

cdef int NONE, ABSORBED


@cython.final
cdef class MinimumFill:
    cdef Ints stage, lists, start, length, elements, degree, weight, score, cliques, outside, stamp, in_clique
    cdef Ints first_of, after, before, same_hash, next_alike, hash, next_member, last_member, pivots
    cdef Longs seen
    cdef readonly Ints order, block_end
    cdef readonly Py_ssize_t blocks, work
    cdef Py_ssize_t size, used, sightings, done, least, queued, clique_weight, present_stage

    cpdef bint advance(self, Py_ssize_t work)
    cdef void begin_stage(self) noexcept nogil
    cdef void enqueue(self, Py_ssize_t i) noexcept nogil
    cdef void dequeue(self, Py_ssize_t i) noexcept nogil
    cdef void eliminate(self, Py_ssize_t p) noexcept nogil
    cdef void emit(self, Py_ssize_t i) noexcept nogil
    cdef void form_clique(self, Py_ssize_t p) noexcept nogil
    cdef void join(self, Py_ssize_t i) noexcept nogil
    cdef void compact(self) noexcept nogil
    cdef void count_outside(self, Py_ssize_t p) noexcept nogil
    @cython.locals(kept=Py_ssize_t, outside=Py_ssize_t, code=Py_ssize_t)
    cdef void update(self, Py_ssize_t i, Py_ssize_t p) noexcept nogil
    cdef void merge_alike(self, Py_ssize_t code) noexcept nogil
    cdef bint is_alike(self, Py_ssize_t i, Py_ssize_t j) noexcept nogil
    @cython.locals(degree=Py_ssize_t, kept=Py_ssize_t)
    cdef void close_clique(self, Py_ssize_t p) noexcept nogil
