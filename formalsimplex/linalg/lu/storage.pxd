cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_ints, zero_reals

cdef Py_ssize_t LONG_LINE, SEARCH_BLOCK, SPARE, MAX_ENTRIES

cdef Py_ssize_t _capacity_for(Py_ssize_t entries) except -1


@cython.final
cdef class Triplets:
    cdef readonly Py_ssize_t count
    cdef readonly Ints row, column
    cdef readonly Reals value

    cdef int reserve(self, Py_ssize_t more) except -1 nogil
    cdef int grow(self, Py_ssize_t entries) except -1
    cdef void add(self, Py_ssize_t row, Py_ssize_t column, double value) noexcept nogil
    cdef void renumber(self, Ints new_row, Ints new_column) noexcept nogil


@cython.final
cdef class Lines:
    cdef Py_ssize_t used
    cdef readonly Ints start, end, limit, index
    cdef Reals value

    cdef int open(self, Py_ssize_t line, Py_ssize_t room) except -1 nogil
    cdef int reserve(self, Py_ssize_t more) except -1 nogil
    cdef int grow(self, Py_ssize_t entries) except -1
    cdef int lay_out(self, Py_ssize_t lines, Ints line_of, Py_ssize_t count, Py_ssize_t spare) except -1 nogil
    cdef int fill(self, Py_ssize_t lines, Ints line_of, Ints index_of, Triplets entries, Py_ssize_t spare) except -1 nogil
    cdef void put(self, Py_ssize_t line, Py_ssize_t index, double value) noexcept nogil
    cdef int push(self, Py_ssize_t line, Py_ssize_t index, double value) except -1 nogil
    cdef int move(self, Py_ssize_t line, Py_ssize_t more) except -1 nogil
    @cython.locals(k=Py_ssize_t)
    cdef Py_ssize_t find(self, Py_ssize_t line, int index) noexcept nogil
    @cython.locals(hits=int, k=Py_ssize_t)
    cdef bint is_in_block(self, Py_ssize_t first, int index) noexcept nogil
    cdef double remove(self, Py_ssize_t line, Py_ssize_t index) noexcept nogil


@cython.final
cdef class Triangle:
    cdef Lines lines
    cdef Ints owner, first_start
    cdef Py_ssize_t laid, laid_lines, long_from

    @cython.locals(best=Py_ssize_t, best_gain=Py_ssize_t)
    cdef Py_ssize_t find_long_lines(self) noexcept nogil

    cdef int lay(self, Py_ssize_t count, Ints line_of, Ints index_of, Triplets entries) except -1 nogil
    cdef int lay_line(self, Py_ssize_t line, Py_ssize_t room) except -1 nogil
    cdef int reserve_owners(self) except -1 nogil
    cdef int grow_owners(self) except -1
    cdef void empty(self, Py_ssize_t line) noexcept nogil


@cython.final
cdef class Pivots:
    cdef public double min_pivot
    cdef readonly Py_ssize_t count, work
    cdef readonly Ints step_of_row, step_of_column
    cdef readonly Reals value
    cdef readonly Triplets lower, upper

    cdef void clear(self) noexcept nogil
    cdef void add(self, Py_ssize_t row, Py_ssize_t column, double value) noexcept nogil
