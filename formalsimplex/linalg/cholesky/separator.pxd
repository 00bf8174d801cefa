cimport cython

from formalsimplex.base.arrays cimport Flags, Ints
from formalsimplex.base.workspace cimport spare_ints, zero_ints
from formalsimplex.linalg.cholesky.gain_heap cimport GainHeap
from formalsimplex.linalg.cholesky.graph cimport Graph

cdef int SEPARATOR, NONE, COARSEST, SEEDS, MAX_PASSES, PATIENCE, STRIDE
cdef double MIN_SHRINKAGE, MAX_SIDE


@cython.final
cdef class WeightedGraph:
    cdef readonly Graph graph
    cdef readonly Ints weight, edge_weight, coarse
    cdef readonly Py_ssize_t size, total

    @cython.locals(mate=Ints, size=Py_ssize_t, count=Py_ssize_t, start=Ints, neighbour=Ints, weight=Ints, edge_weight=Ints, place=Ints)
    cpdef WeightedGraph coarsened(self)
    @cython.locals(mate=Ints, i=Py_ssize_t, stride=Py_ssize_t, best=Py_ssize_t, heaviest=Py_ssize_t, is_better=bint)
    cdef Ints matching(self)
    cdef Py_ssize_t add_edges(
        self, Py_ssize_t i, Py_ssize_t first, Py_ssize_t count, Ints place, Ints neighbour, Ints edge_weight
    ) noexcept nogil
    @cython.locals(side=Flags, queue=Ints, head=Py_ssize_t, tail=Py_ssize_t, weight=Py_ssize_t)
    cpdef Flags grown_from(self, Py_ssize_t seed)


@cython.final
cdef class Bisection:
    cdef Graph graph
    cdef Ints weight, weights, log
    cdef Flags side
    cdef GainHeap heap
    cdef Py_ssize_t total, logged

    cpdef double cost(self) noexcept nogil
    @cython.locals(to=int, failures=int)
    cpdef Flags improved(self)
    @cython.locals(i=Py_ssize_t, best_logged=Py_ssize_t, idle=Py_ssize_t, patience=Py_ssize_t)
    cdef bint improve_toward(self, int to) noexcept nogil
    @cython.locals(gain=int)
    cdef int gain_of(self, Py_ssize_t i, int to) noexcept nogil
    cdef void move(self, Py_ssize_t i, int to) noexcept nogil
    cdef void pull_in(self, Py_ssize_t j, int to) noexcept nogil
    cdef void put(self, Py_ssize_t i, int side) noexcept nogil
