cimport cython

from formalsimplex.base.arrays cimport Ints, Longs, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_ints
from formalsimplex.linalg.cholesky.graph cimport Graph

cdef int NONE, MAX_WIDTH
cdef double FREE_ZEROS, ZERO_SHARE


@cython.final
cdef class Supernodes:
    cdef Graph graph
    cdef readonly Ints order, first, position, supernode_of, parent, below, row
    cdef readonly Longs row_start
    cdef readonly Py_ssize_t count

    cdef Py_ssize_t width(self, Py_ssize_t p) noexcept nogil
    @cython.locals(lists=bint, reached_by=Ints)
    cdef int walk_rows(self) except -1
    cpdef list_rows(self)
    @cython.locals(host=Ints, width=Ints, start=Ints, order=Ints, begins=Ints, piece=Py_ssize_t, pieces=Py_ssize_t)
    cpdef Supernodes relaxed(self)
    @cython.locals(zeros=Reals)
    cdef int merge_into_parents(self, Ints host, Ints width) except -1
    @cython.locals(size=Ints, end=Ints, start=Ints, top=Py_ssize_t)
    cdef Ints postorder(self, Ints host, Ints width)
    @cython.locals(total=Reals, is_small=bint, is_top=bint, begun=Py_ssize_t)
    cpdef group_subtrees(self, Reals work, double small, Ints first, Ints height)
