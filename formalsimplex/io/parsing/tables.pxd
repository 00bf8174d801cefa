cimport cython

from formalsimplex.base.arrays cimport Ints, Reals

cdef Py_ssize_t FIRST_CAPACITY
cdef unsigned long long HASH_PRIME, HASH_MASK


@cython.final
cdef class NameTable:
    cdef readonly Py_ssize_t count
    cdef unsigned char[::1] _spellings
    cdef const unsigned char[::1] _data
    cdef Py_ssize_t[::1] _start, _spelling_start
    cdef Ints _slots
    cdef Py_ssize_t _last
    cdef unsigned long long _seed

    cpdef Py_ssize_t find(self, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(slot=Py_ssize_t)
    cpdef Py_ssize_t add(self, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(k=Py_ssize_t)
    cdef bint is_at(self, Py_ssize_t index, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(k=Py_ssize_t)
    cdef void _append(self, Py_ssize_t start, Py_ssize_t end)
    cdef Py_ssize_t _found(self, Py_ssize_t slot) noexcept
    @cython.locals(code=cython.ulonglong, position=Py_ssize_t)
    cdef Py_ssize_t _code(self, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(slot=Py_ssize_t, mask=Py_ssize_t)
    cdef Py_ssize_t _slot(self, Py_ssize_t code, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(k=Py_ssize_t, old=Ints)
    cdef void _grow(self)


@cython.final
cdef class Ledger:
    cdef public Py_ssize_t count
    cdef Ints row, column
    cdef Reals value
    cdef Py_ssize_t[::1] source

    cpdef void add(self, Py_ssize_t row, Py_ssize_t column, double value, Py_ssize_t source)
    @cython.locals(k=Py_ssize_t)
    cdef void negate(self, Py_ssize_t first, Py_ssize_t end) noexcept
