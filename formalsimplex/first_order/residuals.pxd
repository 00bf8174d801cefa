cimport cython
from libc.math cimport sqrt

from formalsimplex.base.arrays cimport Flags, GivenReals, Reals
from formalsimplex.first_order.sliced_matrix cimport SlicedMatrix


@cython.final
cdef class Residuals:
    cdef GivenReals cost, lower, upper
    cdef Py_ssize_t width
    cdef readonly SlicedMatrix by_columns, by_rows
    cdef readonly Reals share, values, reduced_costs
    cdef readonly double cost_norm, objective, dual_objective, primal_error, dual_error, gap
    cdef readonly double working_columns, resting_columns, working_rows, resting_rows

    cpdef measure(self, Flags is_working)
    @cython.locals(total=double, working=double, objective=double, dual_objective=double, least=double, kept=double)
    cdef void _measure_columns(self, Flags is_working) noexcept nogil
    @cython.locals(total=double, working=double, size=double, dual_objective=double, value=double)
    cdef void _measure_rows(self, Flags is_working) noexcept nogil
