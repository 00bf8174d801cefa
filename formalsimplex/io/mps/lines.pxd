cimport cython

from formalsimplex.io.parsing.scanner cimport Scanner
from formalsimplex.io.parsing.tables cimport Ledger, NameTable

cdef Py_ssize_t MAX_FIELDS, NAME_END, CARD_WIDTH, BOUND, CONSTANT
cdef double INFINITY


@cython.final
cdef class MpsLines(Scanner):
    cdef readonly Py_ssize_t line_start
    cdef readonly object numerals
    cdef readonly NameTable rows, columns
    cdef readonly bytearray row_kinds
    cdef readonly Ledger terms, right_sides, ranges, lower, upper, integers, marked
    cdef readonly dict other_sets, objectives
    cdef bint _fixed, _in_marker, _in_first_set, _commented
    cdef Py_ssize_t _next, _count, _column, _numeral
    cdef Py_ssize_t[::1] _start, _end
    cdef const signed char[::1] _field_of_column
    cdef NameTable _sets
    cdef object _headers

    @cython.locals(named=bint)
    cpdef void read_row_values(self, str section, Ledger ledger)
    cdef bint _advance(self) except -1
    @cython.locals(position=Py_ssize_t)
    cdef void _split_free(self) noexcept
    @cython.locals(position=Py_ssize_t, end=Py_ssize_t, column=Py_ssize_t, field=Py_ssize_t, last_field=Py_ssize_t)
    cdef void _split_fixed(self)
    cdef bint _is_header(self) except -1
    cdef bint _next_data(self) except -1
    @cython.locals(field=Py_ssize_t)
    cdef void _drop_comment(self, Py_ssize_t first, NameTable names) noexcept
    cdef bint _is(self, Py_ssize_t field, bytes word) noexcept
    cdef Py_ssize_t _find(self, NameTable names, Py_ssize_t field) noexcept
    cdef bint _is_number(self, Py_ssize_t field) except -1
    cdef double _value(self, Py_ssize_t field) except? -1
    cdef void _read_fraction(self, Py_ssize_t field)
    cdef void _read_marker(self)
    cdef void _read_column(self)
    @cython.locals(field=Py_ssize_t)
    cdef void _read_pairs(self, Py_ssize_t first, Py_ssize_t column, Ledger ledger)
    cdef bint _set_is_used(self, Py_ssize_t field, bint named, str section) except -1
    @cython.locals(named=bint, known=bint, field=Py_ssize_t)
    cdef void _read_bound(self)
    cdef void _read_valued_bound(self, Py_ssize_t column, Py_ssize_t field)
    cdef void _read_plain_bound(self, Py_ssize_t column)
    cdef bint _bound_takes_value(self) except -1
    cdef str _quote(self, Py_ssize_t field)
