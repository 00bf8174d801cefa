cimport cython

from formalsimplex.io.cplex_lp.tokens cimport (
    AT_LEAST, AT_MOST, END_OF_TEXT, EQUAL, INFINITY, LABEL, MINUS, NAME, NUMBER, STAR, LpTokens, mirrored
)
from formalsimplex.io.parsing.tables cimport Ledger, NameTable

cdef Py_ssize_t BOUND, CONSTANT, OBJECTIVE
cdef int IN_OBJECTIVE, ON_LEFT, ON_RIGHT


@cython.final
cdef class LpStatements:
    cdef readonly LpTokens tokens
    cdef readonly NameTable columns, labels
    cdef readonly Ledger terms, row_lower, row_upper, lower, upper, labelled, on_right
    cdef readonly Py_ssize_t rows
    cdef Ledger _constants
    cdef bint _has_prefix

    @cython.locals(mark=Py_ssize_t, used=bint, before_sign=bint)
    cpdef bint at_section(self) except -1
    cdef bint _is_known(self) noexcept
    @cython.locals(last=bint)
    cdef bint _is_last(self) except -1
    cdef bint _is_variable(self, int part) except -1
    @cython.locals(goes_on=bint)
    cdef bint _is_a_term(self) except -1
    @cython.locals(is_coefficient=bint)
    cdef bint _is_lone_number(self) except -1
    @cython.locals(is_bounded=bint)
    cdef bint _is_bounded_number(self) except -1
    cdef bint _is_one_word(self) except -1
    cdef void _read_label(self)
    @cython.locals(first=Py_ssize_t, middle=Py_ssize_t, left_constants=Py_ssize_t, only_constants=bint, relation=cython.int)
    cdef void _read_row(self, bint labelled)
    cdef void _read_far_side(self, int relation, Py_ssize_t left_constants)
    @cython.locals(k=Py_ssize_t, sign=double)
    cdef void _bound_row(self, int relation, Py_ssize_t first, Py_ssize_t split, bint outer_is_first)
    cdef int _read_relation(self) except -1
    @cython.locals(mark=Py_ssize_t, end=Py_ssize_t, previous=cython.int, after_number=Py_ssize_t, wrap=Py_ssize_t, only_signs=bint)
    cdef Py_ssize_t _right_side_end(self, int chained, bint labelled) except -1
    cdef Py_ssize_t _split_rows(self, Py_ssize_t after_number, Py_ssize_t wrap) except -1
    cdef void _read_expression(self, Py_ssize_t row, int part, Py_ssize_t end)
    @cython.locals(value=double, source=Py_ssize_t)
    cdef void _read_term(self, Py_ssize_t row, int part, Py_ssize_t end)
    @cython.locals(column=Py_ssize_t)
    cdef Py_ssize_t _read_variable(self, int part) except -1
    @cython.locals(sign=double)
    cdef double _read_signs(self) except? -2
    @cython.locals(relation=cython.int, column=Py_ssize_t, value=double, source=Py_ssize_t)
    cdef void _read_bound(self)
    @cython.locals(value=double)
    cdef double _read_limit(self) except? -1
    cdef void _bound_column(self, Py_ssize_t column, int relation, double value, Py_ssize_t source)
    cdef Py_ssize_t _numeral
