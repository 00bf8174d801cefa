cimport cython

from formalsimplex.base.arrays cimport Ints, Longs, Reals
from formalsimplex.base.panels cimport backward_panel, divide_rows, forward_panel, update_panel
from formalsimplex.base.panels cimport is_signalled, signal, take_ticket, yield_thread
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_ints, zero_reals
from formalsimplex.linalg.cholesky.schur_complement cimport SchurComplement
from formalsimplex.linalg.cholesky.supernodes cimport Supernodes

cdef double CHOLESKY_LOST_PIVOT, CHOLESKY_REPLACED_PIVOT, CHOLESKY_SHIFT
cdef Py_ssize_t STRIP, NEXT_TASK, IS_STOPPED


@cython.final
cdef class Scratch:
    cdef Ints place, places
    cdef Reals packed, scale


@cython.final
cdef class Factors:
    cdef SchurComplement matrix
    cdef Supernodes supernodes
    cdef Reals sign, value, pivot
    cdef Ints task_first, task_last, is_done, control, update_start, source, source_row
    cdef Longs value_start
    cdef readonly Py_ssize_t widest

    @cython.locals(latest=Py_ssize_t)
    cdef void list_updates(self) noexcept nogil
    @cython.locals(taken=Py_ssize_t)
    cpdef Py_ssize_t work(self, Scratch scratch)
    cdef void assemble(self, Py_ssize_t p, Scratch scratch) noexcept nogil
    cdef bint gather_updates(self, Py_ssize_t p, Scratch scratch) noexcept nogil
    @cython.locals(columns=Py_ssize_t)
    cdef void update_from(self, Py_ssize_t source, Py_ssize_t first_row, Py_ssize_t p, Scratch scratch) noexcept nogil
    @cython.locals(j=Py_ssize_t, columns=Py_ssize_t)
    cdef void factorise_supernode(self, Py_ssize_t p, Scratch scratch) noexcept nogil
    @cython.locals(pivot=double)
    cdef void factorise_row(self, Py_ssize_t corner, Py_ssize_t width, Py_ssize_t first, Py_ssize_t i, double scale) noexcept nogil
    cdef void solve(self, Reals x) noexcept nogil
