cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.vector cimport Vector

cdef double inf, FAR, BACK_OFF_SHARE, TIE
cdef int ABOVE, BASIC, BELOW


@cython.final
cdef class RatioTest:
    cdef Axis rows
    cdef bint textbook
    cdef Ints position, order, heap, group_end
    cdef Reals distance, rate, drop
    cdef Py_ssize_t count, waiting, passed
    cdef readonly Py_ssize_t leaving
    cdef public double overshoot, least_rate
    cdef double limit, step, leaving_rate

    cpdef double walk(self, Vector column, int way, double slope, double own) noexcept
    cdef void collect(self, Vector column, int way, double slope, double own) noexcept
    cdef void add_breakpoints(self, Py_ssize_t i, double rate, double slope) noexcept
    cdef void add(self, Py_ssize_t i, double rate, double edge, double drop, double slope) noexcept
    cdef double reach_of(self, Py_ssize_t b) noexcept
    cdef void build_heap(self) noexcept
    cdef void sift_down(self, Py_ssize_t node, Py_ssize_t b) noexcept
    @cython.locals(reach=double)
    cdef Py_ssize_t take_group(self, Py_ssize_t first, double own) noexcept
    cdef double drop_of(self, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(fastest=double)
    cdef void leave_in(self, Py_ssize_t groups) noexcept
    @cython.locals(is_better=bint)
    cdef Py_ssize_t best_of(self, Py_ssize_t first, Py_ssize_t last) noexcept
    @cython.locals(is_reached=bint)
    cdef void pass_ties_into_bounds(self) noexcept
    cdef void cross_passed(self, Vector changes) noexcept
