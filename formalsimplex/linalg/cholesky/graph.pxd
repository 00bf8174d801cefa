cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, Ints
from formalsimplex.base.workspace cimport spare_ints, zero_ints


@cython.final
cdef class Graph:
    cdef readonly Ints start, neighbour
    cdef readonly Py_ssize_t size, edges

    cdef Py_ssize_t degree(self, Py_ssize_t i) noexcept nogil
    @cython.locals(most=Py_ssize_t, count=Py_ssize_t, start=Ints, neighbour=Ints)
    cpdef Graph part(self, Ints nodes, Ints number)


@cython.locals(
    rows=Py_ssize_t, count=Py_ssize_t, i=Py_ssize_t, column_start=GivenInts, row=GivenInts, row_start=GivenInts,
    column=GivenInts, node_of=Ints, start=Ints, seen=Ints, neighbour=Ints,
)
cpdef Graph schur_graph(matrix, transposed, Flags is_dense_column)

cdef Py_ssize_t _add_unseen(
    GivenInts row, Py_ssize_t first, Py_ssize_t last, Ints seen, int stamp, Ints neighbour, Py_ssize_t count
) noexcept nogil
