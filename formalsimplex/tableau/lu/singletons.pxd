cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.lu.storage cimport Entries, Lines, Pivots

cdef double SINGULAR


@cython.final
cdef class Singletons:
    cdef Ints start, index, variables, row_count, column_count, queue
    cdef Reals value
    cdef Pivots pivots
    cdef Entries active
    cdef Lines rows, columns

    cdef run(self)
    cdef void take_logicals(self) noexcept
    cdef collect_active(self)
    cdef void take_lone_entries(self, Lines lines, Lines crossing, Ints count, bint by_columns) noexcept
    cdef Py_ssize_t queue_lone_lines(self, Lines lines, Ints count, Ints step, Ints crossing_step) noexcept
    cdef void keep_nucleus(self) noexcept
