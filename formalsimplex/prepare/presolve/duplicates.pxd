cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_ints
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, mirrored
from formalsimplex.prepare.presolve.lines cimport MatrixLines, difference
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column
from formalsimplex.prepare.presolve.singleton_columns cimport merge
from formalsimplex.prepare.presolve.singleton_rows cimport pass_bounds

cdef double inf, CELLS, PRESOLVE_CANCELLATION, PRESOLVE_SCALE_GAP
cdef int AT_LOWER, AT_UPPER, MAX_PROBES
cdef long long MULTIPLIER, MASK

@cython.locals(weights=Reals, state=cython.longlong)
cdef Reals random_weights(Py_ssize_t count)
cdef double fingerprint(double total, double size) noexcept
cdef int cell_of(double fingerprint) noexcept
cpdef void reduce_duplicate_rows(PresolveMatrix lp)
cpdef void reduce_duplicate_columns(PresolveMatrix lp)


@cython.final
cdef class Search:
    cdef PresolveMatrix lp
    cdef MatrixLines lines
    cdef Reals weights, fingerprints
    cdef Ints found, table
    cdef Py_ssize_t first_crossing

    @cython.locals(count=Py_ssize_t)
    cdef void go_through(self, Py_ssize_t first, Py_ssize_t stop)
    @cython.locals(size=cython.double)
    cdef double _fingerprint(self, Py_ssize_t line) noexcept
    @cython.locals(probe=Py_ssize_t, slot=Py_ssize_t, earlier=Py_ssize_t)
    cdef void _look_up(self, Py_ssize_t position)
    cdef void _reduce_pair(self, Py_ssize_t earlier, Py_ssize_t line)


cdef void _reduce_columns(PresolveMatrix lp, Py_ssize_t first, Py_ssize_t second, double ratio)
@cython.locals(has_lower=bint, has_upper=bint)
cdef bint _can_merge(PresolveMatrix lp, Py_ssize_t first, Py_ssize_t second, double ratio) noexcept
cdef bint _fix_dearer(PresolveMatrix lp, Py_ssize_t rival, Py_ssize_t column, double ratio, double surcharge) except -1
