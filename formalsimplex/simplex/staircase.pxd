cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.basis_status cimport is_nonbasic
from formalsimplex.base.nonbasic cimport move_to_finite_bounds
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_reals, zero_reals

cdef double inf
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC
cdef long long MODULUS, MULTIPLIER


@cython.final
cdef class Staircases:
    cdef readonly Reals true_cost, true_lower, true_upper, cost, lower, upper
    cdef readonly Flags status
    cdef readonly double penalty
    cdef readonly bint is_shifted
    cdef Py_ssize_t shifts, flips
    cdef long long random

    cdef double level(self, Py_ssize_t v, int status) noexcept nogil
    cdef double next_level(self, Py_ssize_t v, int status, int direction) noexcept nogil
    cdef double span(self, Py_ssize_t v) noexcept nogil
    cdef void climb(self, Py_ssize_t v, int direction) noexcept nogil
    cdef void shift(self, Py_ssize_t v, int direction, double to) noexcept nogil
    cpdef void restore(self) noexcept nogil
    cdef void load_costs(self, int phase) noexcept nogil
    cdef void load_bounds(self, int phase) noexcept nogil
    cdef void move_nonbasics_to_finite_bounds(self) noexcept nogil
    cdef Py_ssize_t random_below(self, Py_ssize_t count) noexcept nogil
    cdef double noise(self) noexcept nogil


@cython.final
cdef class Axis:
    cdef readonly Staircases stairs
    cdef readonly Ints variable
    cdef readonly bint is_basic
    cdef readonly Py_ssize_t size
    cdef readonly Reals value, low, high, span

    cdef void load_interval(self, Py_ssize_t position) noexcept nogil
    cpdef void load_intervals(self) noexcept nogil
    cpdef void sync_statuses(self) noexcept nogil
    cdef double level(self, Py_ssize_t position) noexcept nogil
    cdef void levels(self, Vector out) noexcept nogil
    cdef void load_values(self, Vector values) noexcept nogil
    cpdef double violation(self, Py_ssize_t position) noexcept nogil
    cpdef int direction_out(self, Py_ssize_t position) noexcept nogil
    cpdef double worst_violation(self) noexcept nogil
    @cython.locals(total=double)
    cpdef double total_violation(self) noexcept nogil
    cpdef Py_ssize_t count_violations(self, double tolerance) noexcept nogil
    cdef double cross(self, Py_ssize_t position, int direction) noexcept nogil
    cdef bint flip_bounds(self, double tolerance) noexcept nogil
    cdef void shift_bounds(self, double tolerance) noexcept nogil
    cdef void perturb(self, double size, bint only_tight) noexcept nogil
    cdef void shift(self, Py_ssize_t position, int direction, double to) noexcept nogil
    cdef void reject(self, Py_ssize_t position) noexcept nogil
