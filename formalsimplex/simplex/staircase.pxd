cimport cython

from formalsimplex.arrays cimport Flags, Ints, Reals
from formalsimplex.tableau.vector cimport Vector

cdef double inf
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC
cdef long long MODULUS, MULTIPLIER


@cython.final
cdef class Staircases:
    cdef readonly Reals cost, lower, upper
    cdef readonly Flags place
    cdef public double wall
    cdef public bint is_shifted
    cdef long long random

    cdef double level(self, Py_ssize_t v, int place) noexcept
    cdef double edge(self, Py_ssize_t v, int place, int way) noexcept
    cdef double span(self, Py_ssize_t v) noexcept
    cdef void climb(self, Py_ssize_t v, int way) noexcept
    cdef void shift(self, Py_ssize_t v, int way, double to) noexcept
    @cython.locals(has_lower=bint, has_upper=bint)
    cpdef void find_footing(self) noexcept
    @cython.locals(values=Reals)
    cpdef Reals nonbasic_values(self)
    cpdef void load(self, Reals cost, Reals lower, Reals upper) noexcept
    cdef double noise(self) noexcept


@cython.final
cdef class Axis:
    cdef readonly Staircases stairs
    cdef readonly Ints variable
    cdef readonly bint is_basic
    cdef readonly Py_ssize_t size
    cdef readonly Reals value, low, high, span

    cdef void seat(self, Py_ssize_t position) noexcept
    cpdef void seat_all(self) noexcept
    cpdef void claim(self) noexcept
    cdef double level(self, Py_ssize_t position) noexcept
    cdef void levels(self, Vector out) noexcept
    cdef void load(self, Vector values) noexcept
    cpdef double excess(self, Py_ssize_t position) noexcept
    cpdef int way_out(self, Py_ssize_t position) noexcept
    cpdef double worst_excess(self) noexcept
    cdef double cross(self, Py_ssize_t position, int way) noexcept
    cpdef void settle(self, double tolerance) noexcept
    cpdef void stretch(self, double tolerance) noexcept
    cpdef void perturb(self, double size, bint only_tight) noexcept
    cdef void move_edge(self, Py_ssize_t position, int way, double to) noexcept
    cdef void set_aside(self, Py_ssize_t position) noexcept
