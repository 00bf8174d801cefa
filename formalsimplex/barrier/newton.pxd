cimport cython

from formalsimplex.barrier.iterate cimport Iterate, Problem, Residuals, largest, root_mean_square
from formalsimplex.base.arrays cimport Reals
from formalsimplex.base.workspace cimport zero_reals
from formalsimplex.linalg.cholesky.system cimport QuasiDefiniteSystem

cdef double PRIMAL_REGULARISATION_DISTANCE, DUAL_REGULARISATION_DISTANCE, MIN_PRIMAL_REGULARISATION, MIN_DUAL_REGULARISATION
cdef double BARRIER_FIXED_WEIGHT, BARRIER_MIN_DUAL_SIZE, BARRIER_SOLVE_ERROR, BARRIER_SOLVE_SHARE
cdef int MAX_REFINEMENTS


@cython.final
cdef class Newton:
    cdef Problem problem
    cdef QuasiDefiniteSystem system
    cdef Iterate point
    cdef Residuals residuals
    cdef readonly Reals h, f, target
    cdef Reals e, g, inverse_slack, f_left, g_left, x_more, y_more
    cdef readonly Py_ssize_t solves

    cpdef factorise(self, poll)
    cpdef factorise_evenly(self, poll)
    cdef factorise_diagonals(self, poll)
    cpdef direction(self, Iterate out)
    cpdef solve(self, Reals g, Iterate out)
    cpdef complete(self, Iterate out)
    @cython.locals(error=double, before=double, steps=int)
    cpdef bint refine(self, Iterate out)
    cdef double error_of(self, Iterate out, double row_allowance, double cost_allowance)
    cdef void add_correction(self, Iterate out, double sign) noexcept nogil
    cpdef void aim_at_zero(self) noexcept nogil
    cpdef void aim_at_centre(self, double mu, Iterate predictor, double share) noexcept nogil
    cpdef void pull_outliers(self, Iterate along, double primal, double dual, double low, double high) noexcept nogil


@cython.locals(first=Py_ssize_t, step=double)
cpdef tuple to_boundary(Reals values, Reals changes)
