cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.linalg.lu.dense_block cimport eliminate_dense_block
from formalsimplex.linalg.lu.storage cimport Lines, Pivots, Triplets
from formalsimplex.base.workspace cimport zero_ints, zero_reals

cdef double NEGLIGIBLE, MIN_DENSE_SHARE, UNKNOWN, NO_COST
cdef Py_ssize_t LINES_SEARCHED, ROOM_FOR_FILL, DENSE_SIZE, LONG_ROW


@cython.final
cdef class ByLength:
    cdef Py_ssize_t lines
    cdef Ints after, before

    cdef void clear(self, Py_ssize_t longest) noexcept nogil
    cdef Py_ssize_t first(self, Py_ssize_t length) noexcept nogil
    cdef void insert(self, Py_ssize_t line, Py_ssize_t length) noexcept nogil
    cdef void remove(self, Py_ssize_t line) noexcept nogil


@cython.final
cdef class Markowitz:
    cdef Pivots pivots
    cdef public double threshold
    cdef double best_cost
    cdef Lines rows, columns
    cdef ByLength rows_by_length, columns_by_length
    cdef Reals largest, multiplier
    cdef Ints seen, stale
    cdef Py_ssize_t updates, entries, longest, best_row, best_column

    cdef int run(self, Triplets nucleus) except -1 nogil
    cdef int load(self, Triplets nucleus) except -1 nogil
    cdef Py_ssize_t row_length(self, Py_ssize_t i) noexcept nogil
    cdef Py_ssize_t column_length(self, Py_ssize_t j) noexcept nogil
    cdef bint search(self) noexcept nogil
    cdef bint is_good_enough(self, Py_ssize_t searched, double least_possible) noexcept nogil
    @cython.locals(largest=double)
    cdef double min_pivot(self, Py_ssize_t j) noexcept nogil
    cdef void search_column(self, Py_ssize_t j) noexcept nogil
    cdef void search_row(self, Py_ssize_t i) noexcept nogil
    cdef int eliminate(self, Py_ssize_t row, Py_ssize_t column) except -1 nogil
    cdef int take_multipliers(self, Py_ssize_t column, double pivot) except -1 nogil
    @cython.locals(smallest=double)
    cdef Py_ssize_t update_column(self, Py_ssize_t j, double entry) noexcept nogil
    cdef void drop_cancelled(self, Py_ssize_t j) noexcept nogil
    cdef int fill_column(self, Py_ssize_t j, double entry, Py_ssize_t first) except -1 nogil
    cdef void drop_stale(self, Py_ssize_t i) noexcept nogil
