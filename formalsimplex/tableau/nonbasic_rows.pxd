cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport zero_flags, zero_reals
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.base.kernels cimport prefetch_entry
from formalsimplex.linalg.lu.storage cimport Lines
from formalsimplex.linalg.vector cimport Vector

cdef double NEGLIGIBLE
cdef Py_ssize_t SCAN_SPEED, AHEAD


@cython.final
cdef class NonbasicRows:
    cdef AllColumns matrix
    cdef Ints variables
    cdef Lines rows
    cdef Flags is_active
    cdef Reals wide
    cdef bint is_restricted
    cdef long long work

    cdef void load(self) noexcept nogil
    cdef void add(self, Py_ssize_t s) noexcept nogil
    cdef void remove(self, Py_ssize_t s) noexcept nogil
    @cython.locals(is_same=bint)
    cdef void restrict(self, Flags is_active) noexcept nogil
    cdef void release(self) noexcept nogil
    @cython.locals(visited=Py_ssize_t)
    cdef void price_by_rows(self, Vector y, Vector out) noexcept nogil
    cdef void gather_along_rows(self, Vector y, Vector out) noexcept nogil
    cdef double price_of(self, Py_ssize_t s, Reals y) noexcept nogil
    cdef void price_by_columns(self, Reals y, Vector wanted, Reals out) noexcept nogil
    cdef void price_all_by_columns(self, Reals y, Vector out) noexcept nogil
