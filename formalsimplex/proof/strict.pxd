cimport cython

from formalsimplex.base.accurate cimport add_row_sums_accurately, subtract_column_sums_accurately
from formalsimplex.base.arrays cimport GivenInts, GivenReals, Reals
from formalsimplex.base.workspace cimport spare_reals
from formalsimplex.proof.products cimport add_row_sums, subtract_column_sums

cdef double inf, EPSILON, MIN_TERM, ROUND_OFF, STRICT_SHARE, STRICT_ZERO, STRICT_GAP, STRICT_NOISE
cdef double VISIBLE, VISIBLE_SHARE, ZERO_OBJECTIVE_NOISE, FIRST_DROP, SECOND_DROP
cdef int ATTEMPTS, ACCEPTED, OUT_OF_RANGE, VIOLATION, DUAL_VIOLATION, GAP, NOISE


@cython.final
cdef class StrictCheck:
    cdef GivenInts start, row
    cdef GivenReals entry, cost, lower, upper
    cdef Py_ssize_t columns, size, worst
    cdef Reals value, reduced_cost, value_size, reduced_size
    cdef double offset, least_entry, worst_amount
    cdef readonly object values, reduced_costs
    cdef readonly int refusal
    cdef readonly Py_ssize_t culprit
    cdef readonly double amount, objective, violation, dual_violation, gap, noise

    @cython.locals(least=double)
    cdef double find_least_entry(self) noexcept
    @cython.locals(has_point=bint, is_dual_feasible=bint)
    cpdef bint optimum(self, GivenReals x, GivenReals y) except -1
    cpdef bint point(self, GivenReals x) except -1
    cdef bint holds_point(self, GivenReals x) except -1
    cdef bint holds_duals(self, GivenReals y) except -1
    cdef bint is_in_range(self, Reals vector, Py_ssize_t first, Py_ssize_t last, Reals sizes) noexcept
    cdef double limit(self, Py_ssize_t k, double reduced_cost) noexcept
    cdef bint sum_rows(self, GivenReals x, double least) except -1
    @cython.locals(violation=double, worst=double, allowed=double)
    cdef bint rows_hold(self) noexcept
    cdef bint sum_columns(self, GivenReals y, double least) except -1
    @cython.locals(worst=double, allowed=double)
    cdef bint duals_hold(self) noexcept
    @cython.locals(linear=double, gap=double, size=double, worst=double, scale=double)
    cdef bint closes_gap(self) noexcept
    cdef double distance(self, Py_ssize_t k) noexcept
    cdef bint is_zero_objective(self, double objective) noexcept
    cdef bint refuse(self, int refusal, Py_ssize_t culprit, double amount) noexcept


@cython.locals(largest=double)
cdef double _largest(GivenReals vector, Py_ssize_t count) noexcept

cdef double _least_kept(GivenReals vector, int attempt) noexcept
cdef bint _has_droppable(GivenReals vector) noexcept
