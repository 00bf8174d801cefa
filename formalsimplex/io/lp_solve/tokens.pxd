cimport cython

from formalsimplex.io.parsing.scanner cimport Scanner

cdef int NUMBER, NAME, PLUS, MINUS, AT_MOST, EQUAL, AT_LEAST, OTHER, END_OF_TEXT
cdef Py_ssize_t LONGEST_INDEX
cdef double INFINITY


@cython.final
cdef class LpSolveTokens(Scanner):
    cdef readonly int kind
    cdef readonly Py_ssize_t start, end, mark

    cpdef void advance(self)
    @cython.locals(byte=cython.uchar)
    cpdef void go_to(self, Py_ssize_t mark)
    cdef bint is_symbol(self, unsigned char symbol) noexcept
    cdef bint is_relation(self) noexcept
    cdef bint is_word(self, bytes word) noexcept
    cdef unsigned char following(self) noexcept
    cpdef str word(self)
    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t _skip_space(self, Py_ssize_t position) noexcept
    cdef bint _is_letter(self, Py_ssize_t position) noexcept
    @cython.locals(position=Py_ssize_t)
    cdef void _scan_name(self) noexcept
    @cython.locals(position=Py_ssize_t)
    cdef bint _goes_on(self, Py_ssize_t at) noexcept
    @cython.locals(first=cython.uchar, second=cython.uchar)
    cdef void _scan_relation(self) noexcept
