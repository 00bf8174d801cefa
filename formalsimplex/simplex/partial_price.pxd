cimport cython

from formalsimplex.base.arrays cimport Flags, Reals
from formalsimplex.base.workspace cimport spare_reals, zero_flags, zero_reals
from formalsimplex.simplex.loop cimport Loop
from formalsimplex.simplex.staircase cimport Axis, Staircases
from formalsimplex.tableau.base cimport WorkingTableau

cdef double inf, FIRST_SHARE, MIN_SHARE, MAX_SHARE, GROWTH, SHRINKAGE, MIN_DENSITY, STEP_BUDGET, SHIFT_MARGIN, MISS_GROWTH, MISS_RATE
cdef Py_ssize_t MIN_COLUMNS, SAMPLES, SHORT_LIFE, LONG_LIFE, FREE_MISSES, FIRST_REST


@cython.final
cdef class PartialPrice:
    cdef Loop loop
    cdef WorkingTableau primal
    cdef Axis nonbasic
    cdef Staircases stairs
    cdef Flags is_active
    cdef Reals cost_shift, sample
    cdef bint is_allowed, omits_fixed
    cdef readonly bint is_on
    cdef readonly double share
    cdef Py_ssize_t chosen_at, misses, rest, rested_at

    cdef int begin_phase(self) except -1
    cdef void end_phase(self) noexcept nogil
    cdef void lift(self) noexcept nogil
    cdef void omit_fixed(self) noexcept nogil
    cdef void mark_movable(self) noexcept nogil
    @cython.locals(is_unbounded=bint)
    cdef void take_back_shifts(self, double tolerance) noexcept nogil
    cdef bint has_served(self) noexcept nogil
    cdef void note_budget_spent(self) noexcept nogil
    @cython.locals(is_long=bint)
    cdef void choose(self) noexcept nogil
    cdef void skip_distant(self) noexcept nogil
    cdef double least_skipped_slack(self) noexcept nogil
