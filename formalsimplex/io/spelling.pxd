cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, GivenLongs, GivenReals, Longs
from formalsimplex.base.fma cimport product_error

cdef double SMALLEST_PLAIN, LARGEST_PLAIN, SEVENTEEN_DIGITS, TOO_CLOSE

@cython.locals(
    spacings=GivenReals, k=Py_ssize_t, start=Py_ssize_t, first=Py_ssize_t, end=Py_ssize_t, size=double,
    whole=cython.longlong, letter=cython.uchar
)
cpdef void spell_numbers(GivenReals values, Flags text, Longs ends)

@cython.locals(
    places=Py_ssize_t, power=double, scaled=double, reach=double, error=double, beyond=double, distance=double,
    digits=cython.longlong, step=cython.longlong, steps=cython.longlong
)
cdef Py_ssize_t _put_shortest(Flags text, Py_ssize_t start, double size, double spacing) except -1

@cython.locals(count=Py_ssize_t, limit=cython.ulonglong, end=Py_ssize_t, position=Py_ssize_t)
cdef Py_ssize_t _put_decimal(Flags text, Py_ssize_t start, unsigned long long digits, Py_ssize_t places) except -1

@cython.locals(k=Py_ssize_t, used=Py_ssize_t)
cpdef void break_lines(GivenLongs widths, Flags starts_line, Py_ssize_t room, Py_ssize_t indent)

@cython.locals(k=Py_ssize_t, size=Py_ssize_t, position=Py_ssize_t, text=Flags)
cpdef str copy_pieces(Flags pool, GivenLongs starts, GivenInts pieces)
