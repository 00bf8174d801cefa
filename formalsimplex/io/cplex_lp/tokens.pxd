cimport cython

from formalsimplex.io.parsing.scanner cimport Scanner

cdef int NUMBER, NAME, PLUS, MINUS, STAR, AT_MOST, AT_LEAST, EQUAL, LABEL, OTHER, END_OF_TEXT
cdef Py_ssize_t LONGEST_KEYWORD
cdef double INFINITY
cdef dict KEYWORDS, SECOND_WORDS

cdef int mirrored(int relation) noexcept


@cython.final
cdef class LpTokens(Scanner):
    cdef readonly int kind
    cdef readonly Py_ssize_t start, end, mark, keyword_end
    cdef readonly bint opens_line, is_by_gurobi

    cpdef void advance(self)
    @cython.locals(position=Py_ssize_t)
    cpdef void go_to(self, Py_ssize_t mark)
    cdef bint is_sign(self) noexcept
    cdef bint is_relation(self) noexcept
    cdef bint is_word(self, bytes word) noexcept
    @cython.locals(mark=Py_ssize_t, end=Py_ssize_t)
    cpdef str keyword(self)
    cpdef str word(self)
    cdef Py_ssize_t _skip_space(self, Py_ssize_t position) noexcept
    cdef bint _ends_word(self, Py_ssize_t position) noexcept
    cdef void take_as_name(self) noexcept
    cdef bint _ends_label(self, Py_ssize_t position) noexcept
    @cython.locals(position=Py_ssize_t, is_term=bint)
    cdef bint _scan_free_label(self) noexcept
    @cython.locals(position=Py_ssize_t)
    cdef bint _take_colon(self, Py_ssize_t end) noexcept
    @cython.locals(byte=cython.uchar)
    cdef void _scan_token(self)
    @cython.locals(position=Py_ssize_t, depth=Py_ssize_t, hyphen=Py_ssize_t)
    cdef void _scan_name(self)
    @cython.locals(position=Py_ssize_t, depth=Py_ssize_t)
    cdef void _scan_whole_word(self)
    cdef void _sort_out_numbers(self)
    @cython.locals(position=Py_ssize_t)
    cdef bint _is_numeral(self, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(first=cython.uchar, second=cython.uchar)
    cdef void _scan_relation(self) noexcept
