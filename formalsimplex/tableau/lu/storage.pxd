cimport cython

from formalsimplex.arrays cimport Ints, Reals

cdef Py_ssize_t SPARE


@cython.final
cdef class Entries:
    cdef Py_ssize_t count
    cdef Ints row, column
    cdef Reals value

    cdef reserve(self, Py_ssize_t more)
    cdef void add(self, Py_ssize_t row, Py_ssize_t column, double value) noexcept
    cdef void renumber(self, Ints new_row, Ints new_column) noexcept


@cython.final
cdef class Lines:
    cdef Py_ssize_t used
    cdef readonly Ints start, end, limit, index
    cdef Reals value

    cdef open(self, Py_ssize_t line, Py_ssize_t room)
    cdef reserve(self, Py_ssize_t more)
    cdef lay_out(self, Py_ssize_t lines, Ints line_of, Py_ssize_t count, Py_ssize_t spare)
    cdef fill(self, Py_ssize_t lines, Ints line_of, Ints index_of, Entries entries, Py_ssize_t spare)
    cdef void put(self, Py_ssize_t line, Py_ssize_t index, double value) noexcept
    cdef push(self, Py_ssize_t line, Py_ssize_t index, double value)
    cdef move(self, Py_ssize_t line, Py_ssize_t more)
    cdef double remove(self, Py_ssize_t line, Py_ssize_t index) noexcept


@cython.final
cdef class Triangle:
    cdef Lines lines
    cdef Ints owner, first_start
    cdef Py_ssize_t laid, laid_lines

    cdef lay(self, Py_ssize_t count, Ints line_of, Ints index_of, Entries entries)
    cdef lay_line(self, Py_ssize_t line, Py_ssize_t room)
    cdef void empty(self, Py_ssize_t line) noexcept


@cython.final
cdef class Pivots:
    cdef readonly Py_ssize_t count, work
    cdef readonly Ints step_of_row, step_of_column
    cdef Reals value
    cdef Entries lower, upper

    cdef void clear(self) noexcept
    cdef void add(self, Py_ssize_t row, Py_ssize_t column, double value) noexcept
