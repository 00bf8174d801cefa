cimport cython

from formalsimplex.arrays cimport Flags, Ints, Reals
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.vector cimport Vector

cdef double MERIT_TIE, LEAST_MERIT, SPARSE_SHARE
cdef Py_ssize_t SHORTLIST_FROM


cdef class Rule:
    cdef readonly WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly Reals weight
    cdef public double tolerance
    cdef Ints shortlist
    cdef Flags is_listed
    cdef Reals merits
    cdef Py_ssize_t listed, list_size, best
    cdef bint has_list
    cdef double moved_share, cutoff, best_merit

    cpdef start(self)
    cpdef weigh(self, Py_ssize_t first, Py_ssize_t last)
    cpdef update(self, Py_ssize_t r, Py_ssize_t s, double element, Vector column, Vector row)
    cpdef Py_ssize_t choose(self) except -2
    @cython.final
    cdef void scan_all(self) noexcept
    @cython.final
    @cython.locals(is_tie=bint)
    cdef void consider(self, Py_ssize_t s, double merit) noexcept
    @cython.final
    cdef double merit(self, Py_ssize_t s) noexcept
    @cython.final
    cdef void scan_shortlist(self) noexcept
    @cython.final
    cdef build_shortlist(self)
    @cython.final
    cdef void enlist(self, Py_ssize_t s) noexcept
    cpdef pivoted(self, Py_ssize_t r, Py_ssize_t s, Vector row)
    cdef void notice(self, Vector moved) noexcept
    cdef void forget_prices(self) noexcept
