cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.simplex.loop cimport Loop
from formalsimplex.simplex.partial_price cimport PartialPrice
from formalsimplex.simplex.progress cimport ProgressGuard
from formalsimplex.simplex.staircase cimport Axis, Staircases
from formalsimplex.tableau.base cimport WorkingTableau

cdef double inf, COST_PERTURBATION, PERTURBATION
cdef int RECOMPUTE_SHARE, GOING, INFEASIBLE, OPTIMAL, OUT_OF_BUDGET, OUT_OF_WORK
cdef int STEP_TOO_LONG, REFACTORISE, STALLED, STUCK, UNBOUNDED


@cython.final
cdef class Side:
    cdef readonly WorkingTableau primal
    cdef readonly Axis basic, nonbasic
    cdef readonly Staircases stairs
    cdef readonly Loop loop
    cdef readonly object method, budget, observer, infeasibility_prices
    cdef readonly bint is_primal, textbook, has_weights
    cdef readonly int phase
    cdef readonly double tolerance
    cdef double shift_limit
    cdef Py_ssize_t recompute_after
    cdef bint follows_every_iteration, trusts_updates, is_priced, perturbs, plain, may_skip
    cdef ProgressGuard guard
    cdef readonly PartialPrice partial_price
    cdef object batches
    cdef object __weakref__

    cpdef take_over_from(self, Side other)
    cpdef inherit(self, Side other, Ints index_map)
    cdef bint is_feasible(self) noexcept nogil
    cdef void load_phase(self, int phase) noexcept nogil
    @cython.locals(allowance=Py_ssize_t, stop=int)
    cdef int run_batch(self) except -1
    @cython.locals(stop=int)
    cdef int observed_iterations(self, Py_ssize_t allowance) except -1
    @cython.locals(first=Py_ssize_t, done=Py_ssize_t)
    cdef bint compute_weights(self) except -1
    cdef int advance(self, Py_ssize_t allowance) except -1 nogil
    @cython.locals(is_plain=bint)
    cdef int confirm(self, int stop) except -1 nogil
    cdef bint are_values_finite(self) noexcept nogil
    cdef int confirm_optimum(self) noexcept nogil
    @cython.locals(is_routine=bint)
    cdef int refactorise(self) except -1 nogil
    cdef int update_skipped(self, bint chooses_anew) except -1 nogil
    cdef void make_feasible(self) noexcept nogil
