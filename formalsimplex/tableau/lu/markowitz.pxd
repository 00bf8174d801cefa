cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.lu.dense_block cimport eliminate_dense_block
from formalsimplex.tableau.lu.storage cimport Entries, Lines, Pivots

cdef double NEGLIGIBLE, SINGULAR, DENSE_SHARE, UNKNOWN, NO_COST
cdef Py_ssize_t LINES_SEARCHED, ROOM_FOR_FILL, DENSE_SIZE


@cython.final
cdef class ByLength:
    cdef Py_ssize_t lines
    cdef Ints after, before

    cdef void clear(self, Py_ssize_t longest) noexcept
    cdef void insert(self, Py_ssize_t line, Py_ssize_t length) noexcept
    cdef void remove(self, Py_ssize_t line) noexcept


@cython.final
cdef class Markowitz:
    cdef Pivots pivots
    cdef double threshold, best_cost
    cdef Lines rows, columns
    cdef ByLength rows_by_length, columns_by_length
    cdef Reals largest, multiplier
    cdef Ints seen
    cdef Py_ssize_t updates, entries, longest, best_row, best_column

    cdef run(self, Entries nucleus)
    cdef load(self, Entries nucleus)
    cdef Py_ssize_t row_length(self, Py_ssize_t i) noexcept
    cdef Py_ssize_t column_length(self, Py_ssize_t j) noexcept
    cdef bint search(self) noexcept
    cdef bint is_good_enough(self, Py_ssize_t searched, double least_possible) noexcept
    @cython.locals(largest=double)
    cdef double least_pivot(self, Py_ssize_t j) noexcept
    cdef void search_column(self, Py_ssize_t j) noexcept
    cdef void search_row(self, Py_ssize_t i) noexcept
    cdef eliminate(self, Py_ssize_t row, Py_ssize_t column)
    cdef take_multipliers(self, Py_ssize_t column, double pivot)
    @cython.locals(smallest=double)
    cdef Py_ssize_t update_column(self, Py_ssize_t j, double entry) noexcept
    cdef void drop_cancelled(self, Py_ssize_t j) noexcept
    cdef fill_column(self, Py_ssize_t j, double entry, Py_ssize_t first)
