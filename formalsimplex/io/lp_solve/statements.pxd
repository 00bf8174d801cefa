cimport cython

from formalsimplex.io.lp_solve.tokens cimport AT_LEAST, AT_MOST, END_OF_TEXT, EQUAL, MINUS, NAME, NUMBER, LpSolveTokens
from formalsimplex.io.parsing.tables cimport Ledger, NameTable

cdef Py_ssize_t CONSTANT, OBJECTIVE


@cython.final
cdef class LpSolveStatements:
    cdef readonly LpSolveTokens tokens
    cdef readonly NameTable columns, labels
    cdef readonly Ledger terms, row_lower, row_upper, labelled, relations, on_right
    cdef object _bounds
    cdef Ledger _parts
    cdef Py_ssize_t _start, _label_end, _inner, _sides
    cdef int _first, _second

    cpdef bint at_declaration(self) except -1
    cpdef void read_constraints(self)
    cpdef void end_statement(self)
    cdef bint _read_label(self) except -1
    @cython.locals(first=Py_ssize_t)
    cdef void _read_expression(self, Py_ssize_t side)
    @cython.locals(value=double, source=Py_ssize_t)
    cdef void _read_term(self, Py_ssize_t side)
    @cython.locals(k=Py_ssize_t, count=Py_ssize_t)
    cdef Py_ssize_t _count(self, Py_ssize_t side, bint variables) noexcept
    @cython.locals(has_label=bint, variables=Py_ssize_t, row=Py_ssize_t)
    cdef void _read_constraint(self)
    cdef void _read_sides(self)
    cdef void _arrange(self)
    cdef int _relation(self, Py_ssize_t outer) noexcept
    @cython.locals(k=Py_ssize_t, row=Py_ssize_t)
    cdef void _add_row(self, bint has_label)
    cdef Py_ssize_t _row_named(self) except -2
    @cython.locals(relation=cython.int)
    cdef void _add_range(self, Py_ssize_t row, Py_ssize_t variables)
    @cython.locals(outer=Py_ssize_t, k=Py_ssize_t, relation=cython.int, sign=double, found=bint)
    cdef void _limit_row(self, Py_ssize_t row)
    cdef void _add_side(self, Py_ssize_t row, int relation, double value, Py_ssize_t source)
    @cython.locals(outer=Py_ssize_t, k=Py_ssize_t, at=Py_ssize_t, sign=double)
    cdef bint _add_bounds(self) except -1
