cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals
from formalsimplex.prepare.presolve.lines cimport MatrixLines, difference

cdef double inf, PRESOLVE_FEASIBILITY, GROWTH, MARGIN, STRICT_SHARE, VISIBLE, VISIBLE_SHARE


@cython.final
cdef class Mending:
    cdef MatrixLines lines
    cdef readonly Reals terms
    cdef Reals low, high, sums, sizes
    cdef Flags may_move
    cdef Ints pending
    cdef Py_ssize_t pending_count, reads_left

    cpdef void run(self) noexcept
    @cython.locals(total=double, size=double)
    cdef void _measure(self, Py_ssize_t line) noexcept
    cdef void _list(self, Py_ssize_t line) noexcept
    @cython.locals(miss=double)
    cdef double _miss(self, Py_ssize_t line) noexcept
    @cython.locals(best=Py_ssize_t, least_harm=double)
    cdef void _mend(self, Py_ssize_t line) noexcept
    @cython.locals(harm=double, miss=double)
    cdef double _harm(self, Py_ssize_t term, double step, Py_ssize_t mended) noexcept
    cdef void _move(self, Py_ssize_t term, double step) noexcept
