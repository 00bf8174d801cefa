cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.linalg.lu.storage cimport Lines, Pivots, Triplets
from formalsimplex.base.workspace cimport zero_ints



@cython.final
cdef class Singletons:
    cdef Ints row_count, column_count, queue
    cdef Pivots pivots
    cdef Triplets active
    cdef Lines rows, columns

    cdef int run(self, AllColumns matrix, Ints variables) except -1 nogil
    cdef void take_logicals(self, AllColumns matrix, Ints variables) noexcept nogil
    cdef int collect_active(self, AllColumns matrix, Ints variables) except -1 nogil
    cdef void take_singletons(
        self, Lines lines, Lines crossing, Ints count, Ints step, Ints crossing_step, bint by_columns
    ) noexcept nogil
    cdef Py_ssize_t queue_singletons(self, Lines lines, Ints count, Ints step, Ints crossing_step) noexcept nogil
    cdef void keep_nucleus(self) noexcept nogil
