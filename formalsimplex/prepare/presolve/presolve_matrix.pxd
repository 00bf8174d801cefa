cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_flags, zero_ints, zero_reals
from formalsimplex.prepare.presolve.lines cimport MatrixLines, Ranges, difference

cdef double inf, PRESOLVE_FEASIBILITY
cdef int AT_LOWER, AT_UPPER, AT_ZERO, ENTRIES_PER_CHANGE
cdef Py_ssize_t READS_PER_ENTRY

cdef bint at_most(double left, double right) noexcept
cdef int resting_place(double lower, double upper) noexcept
cdef double value_at(int place, double lower, double upper) noexcept
cdef int mirrored(int place, double ratio) noexcept


cdef class PresolveStep


@cython.final
cdef class PresolveMatrix:
    cdef readonly MatrixLines lines
    cdef readonly Reals cost, lower, upper
    cdef readonly double offset
    cdef readonly Ints stands_for
    cdef readonly list steps
    cdef Ints settled
    cdef Flags places
    cdef Py_ssize_t settled_count
    cdef readonly Py_ssize_t size, effort
    cdef Ranges activity
    cdef Flags measured, rebounded, postponed, queued
    cdef bint has_postponed
    cdef Ints changes_due, queue
    cdef Py_ssize_t head, tail

    cdef double bound(self, Py_ssize_t variable, int place) noexcept
    cdef bint has_bound(self, Py_ssize_t variable, int side) noexcept
    cdef int resting_place(self, Py_ssize_t variable) noexcept
    cdef bint is_fixed(self, Py_ssize_t variable) noexcept
    cdef bint is_free(self, Py_ssize_t variable) noexcept
    cdef void remove(self, Py_ssize_t line) noexcept
    cdef void settle(self, Py_ssize_t line, int place) noexcept
    cdef void record(self, PresolveStep step)
    cdef void set_bounds(self, Py_ssize_t variable, double lower, double upper) noexcept
    cdef void drop_bound(self, Py_ssize_t column, int side) noexcept
    cdef void shift_bounds(self, Py_ssize_t row, double amount) noexcept
    cdef void subtract_from_costs(self, Py_ssize_t row, double multiplier) noexcept
    cdef void touch_crossing(self, Py_ssize_t line) noexcept
    cdef void enqueue(self, Py_ssize_t line) noexcept
    cdef Py_ssize_t dequeue(self) noexcept
    @cython.locals(line=Py_ssize_t)
    cdef void start_round(self) noexcept
    cdef bint may_read(self, Py_ssize_t line) noexcept
    cdef bint spend(self, Py_ssize_t reads) noexcept
    cdef bint knows_activity(self, Py_ssize_t row) noexcept
    cdef bint is_implied(self, Py_ssize_t column, int side) noexcept
    cdef bint _implies(self, Py_ssize_t row, Py_ssize_t column, double value, int side) noexcept


@cython.final
cdef class Solution:
    cdef PresolveMatrix lp
    cdef MatrixLines lines
    cdef readonly Flags statuses
    cdef readonly Reals values, reduced_costs

    cdef void put(self, Py_ssize_t variable, int place, double value, double reduced_cost) noexcept
    cdef void rest(self, Py_ssize_t column, int place) noexcept
    cdef double activity(self, Py_ssize_t row) noexcept
    cdef double reduced_cost(self, Py_ssize_t column) noexcept
    cdef void add_to_activities(self, Py_ssize_t column, double value) noexcept


cdef class PresolveStep:
    cdef Py_ssize_t settled_before

    cdef void postsolve(self, Solution solution)
    cdef void carry(self, Flags statuses)
