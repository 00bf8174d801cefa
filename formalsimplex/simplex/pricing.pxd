cimport cython

from formalsimplex.arrays cimport Flags, Ints, Reals
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.kernels cimport compress, merits
from formalsimplex.tableau.vector cimport Vector

cdef double MERIT_TIE, SPARSE_SHARE
cdef Py_ssize_t SHORTLIST_FROM, LONGEST


@cython.final
cdef class Pricing:
    cdef Axis columns
    cdef Ints shortlist
    cdef Flags is_listed
    cdef Reals weight, all_merits, listed_merits
    cdef Py_ssize_t listed, list_size, best
    cdef bint has_list
    cdef double moved_share, cutoff, tolerance, best_merit

    cdef Py_ssize_t best_column(self, double tolerance) except -2
    cdef double compute_merits(self) noexcept
    cdef double merit(self, Py_ssize_t s) noexcept
    @cython.locals(is_tie=bint)
    cdef void consider(self, Py_ssize_t s, double merit) noexcept
    cdef void scan_all(self) noexcept
    cdef void scan_shortlist(self) noexcept
    cdef build_shortlist(self)
    cdef void enlist(self, Py_ssize_t s) noexcept
    cdef void notice(self, Vector moved) noexcept
    cdef void forget(self) noexcept
