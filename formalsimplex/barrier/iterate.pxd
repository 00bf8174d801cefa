cimport cython
from libc.math cimport sqrt

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport zero_reals

cdef double inf, BARRIER_MU_WITHOUT_BOUNDS


@cython.final
cdef class Problem:
    cdef readonly Py_ssize_t rows, columns, size, terms
    cdef GivenInts start, row
    cdef GivenReals value
    cdef readonly GivenReals cost
    cdef readonly Ints variable
    cdef readonly Reals sign, bound, moves

    cpdef void add_product(self, Reals x, double factor, Reals out) noexcept nogil
    cpdef void add_transposed_product(self, Reals y, double factor, Reals out) noexcept nogil


@cython.final
cdef class Iterate:
    cdef readonly Reals z, y, s, w

    cpdef void move(self, Iterate along, double primal, double dual) noexcept nogil
    cpdef double mean_product_after(self, Iterate along, double primal, double dual) noexcept nogil


@cython.final
cdef class Residuals:
    cdef Problem problem
    cdef readonly Reals rows, bounds, costs
    cdef readonly double mu, objective, dual_objective, primal_error, dual_error, gap, complementarity, largest_cost

    cpdef compute(self, Iterate point)
    @cython.locals(worst=double)
    cdef double largest_bound_error(self) noexcept nogil


@cython.locals(worst=double)
cdef double largest(Reals vector) noexcept nogil
cdef double root_mean_square(Reals vector) noexcept nogil
