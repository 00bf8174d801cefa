cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.base.kernels cimport compress, merits
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_flags

cdef double MERIT_TIE, HYPERSPARSE_DENSITY
cdef Py_ssize_t MIN_SHORTLIST_COLUMNS, LONGEST


@cython.final
cdef class Pricing:
    cdef long long work
    cdef Axis columns
    cdef Ints shortlist
    cdef Flags is_listed
    cdef Reals weight, all_merits, listed_merits
    cdef Py_ssize_t listed, list_size, best
    cdef bint has_list
    cdef double moved_density, cutoff, tolerance, best_merit

    cdef Py_ssize_t best_column(self, double tolerance) noexcept nogil
    cdef Py_ssize_t best_among(self, Ints candidates, Py_ssize_t count, double tolerance) noexcept nogil
    cdef long long take_work(self) noexcept nogil
    cdef double compute_merits(self) noexcept nogil
    cdef double merit(self, Py_ssize_t s) noexcept nogil
    @cython.locals(is_tie=bint)
    cdef void consider(self, Py_ssize_t s, double merit) noexcept nogil
    cdef void scan_all(self) noexcept nogil
    cdef void scan_shortlist(self) noexcept nogil
    cdef void build_shortlist(self) noexcept nogil
    cdef double least_of_best(self, Py_ssize_t eligible) noexcept nogil
    cdef void sift_down(self, Py_ssize_t node, double merit) noexcept nogil
    cdef void enlist(self, Py_ssize_t s) noexcept nogil
    cdef void notice(self, Vector moved) noexcept nogil
    cdef void forget(self) noexcept nogil
