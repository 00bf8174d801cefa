cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_ints, spare_reals

cdef double inf, FAR, BACK_OFF_SHARE, TIE, HARRIS_SHARE, TEXTBOOK_HARRIS
cdef double BULK_SHARE
cdef int MANY_BREAKPOINTS, ABOVE, BASIC, BELOW


@cython.final
cdef class RatioTest:
    cdef Axis rows
    cdef bint textbook, plain
    cdef Ints position, order, heap, group_end
    cdef Reals ratio, alpha, drop
    cdef Py_ssize_t count, waiting, bulk
    cdef readonly Py_ssize_t leaving, passed
    cdef readonly double harris_tolerance, min_alpha
    cdef double limit, step, leaving_alpha, nearest_tie, farthest_tie

    cpdef void set_tolerances(self, double feasibility, double min_alpha) noexcept nogil
    cpdef double long_step(self, Vector column, int direction, double slope, double own) noexcept nogil
    cdef void collect(self, Vector column, int direction, double slope, double own) noexcept nogil
    cdef void add_breakpoints(self, Py_ssize_t i, double alpha, double slope) noexcept nogil
    cdef void add(self, Py_ssize_t i, double alpha, double bound, double drop, double slope) noexcept nogil
    cdef double harris_ratio(self, Py_ssize_t b) noexcept nogil
    cdef void list_waiting(self) noexcept nogil
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t)
    cdef double pass_in_bulk(self, double allowed) noexcept nogil
    cdef Py_ssize_t partition(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void sift_down(self, Py_ssize_t node, Py_ssize_t b) noexcept nogil
    @cython.locals(reach=double)
    cdef Py_ssize_t take_group(self, Py_ssize_t first, double own) noexcept nogil
    cdef double drop_of(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(largest=double)
    cdef void choose_pivot(self, Py_ssize_t groups) noexcept nogil
    @cython.locals(is_better=bint, best=Py_ssize_t)
    cdef Py_ssize_t best_of(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    @cython.locals(is_tied=bint)
    cdef dict ties(self)
    cdef double stop_at(self, Py_ssize_t b) noexcept nogil
    @cython.locals(is_reached=bint)
    cdef void pass_ties_into_bounds(self) noexcept nogil
    cdef void cross_passed(self, Vector changes) noexcept nogil
