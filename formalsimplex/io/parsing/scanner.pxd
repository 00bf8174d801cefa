cimport cython

cdef int EXACT_DIGITS, EXACT_POWER, LONGEST_NUMERAL


cdef class Scanner:
    cdef readonly object text
    cdef readonly double number
    cdef readonly bint has_long_numerals
    cdef const unsigned char[::1] data
    cdef Py_ssize_t size
    cdef bint fortran_exponents
    cdef const double[::1] _powers

    @cython.final
    cdef bint is_digit(self, Py_ssize_t position) noexcept
    @cython.final
    cdef bint is_blank(self, Py_ssize_t position) noexcept
    @cython.final
    cdef Py_ssize_t line_end(self, Py_ssize_t position) noexcept
    @cython.final
    @cython.locals(letter=cython.uchar, byte=cython.int)
    cdef bint spells(self, Py_ssize_t start, Py_ssize_t end, bytes word) noexcept
    @cython.locals(position=Py_ssize_t, digits=Py_ssize_t, point=Py_ssize_t, power=Py_ssize_t, mantissa=double)
    cpdef Py_ssize_t scan_numeral(self, Py_ssize_t start) except -1
    @cython.final
    @cython.locals(is_enclosed=bint, end=Py_ssize_t, position=Py_ssize_t)
    cdef Py_ssize_t scan_fraction(self, Py_ssize_t start) except -1
    @cython.final
    cdef Py_ssize_t _fraction(self, Py_ssize_t start, Py_ssize_t otherwise) except -1
    @cython.final
    cdef Py_ssize_t _exponent_end(self, Py_ssize_t start) noexcept
    @cython.final
    @cython.locals(exponent=Py_ssize_t, position=Py_ssize_t)
    cdef Py_ssize_t _exponent(self, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.final
    cdef double _long_numeral(self, Py_ssize_t start, Py_ssize_t end) except -1
