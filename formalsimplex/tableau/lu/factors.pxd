cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.kernels cimport mark
from formalsimplex.tableau.lu.markowitz cimport Markowitz
from formalsimplex.tableau.lu.singletons cimport Singletons
from formalsimplex.tableau.lu.storage cimport Lines, Pivots, Triangle
from formalsimplex.tableau.lu.sweep cimport Sweep
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE, FULL_SHARE, FULL_AT_FIRST
cdef Py_ssize_t MOST_UPDATES, ENTRY_COST, ROW_COST


@cython.final
cdef class Elimination:
    cdef Pivots pivots
    cdef Singletons singletons
    cdef Markowitz markowitz

    cpdef Pivots run(self)


@cython.final
cdef class Factors:
    cdef Ints start, index, retired, step_of_row, row_of_step, step_of_position, position_of_step
    cdef Reals value, inverse_pivot, is_live, ones
    cdef Py_ssize_t rows, most_updates, updates, first_lower, cost, spike_entries
    cdef double spike_sign
    cdef Elimination elimination
    cdef Triangle lower_columns, lower_rows, upper_columns, upper_rows
    cdef Lines update_columns, update_rows
    cdef Sweep sweep
    cdef Vector spike, partial_row

    cdef bint factorise(self) except -1
    cdef lay_triangles(self, Pivots pivots)
    cdef be_careful(self)
    cdef void add(self, Py_ssize_t step, double value) noexcept
    cdef void solve(self, Vector x, Ints variables, double sign, Vector out, double share, bint is_entering) noexcept
    cdef void load_columns(self, Vector x, Ints variables, double sign) noexcept
    cdef void solve_transposed(self, Vector y, double sign, Vector out, double share, bint is_leaving) noexcept
    cdef void undo_updates(self) noexcept
    cdef update(self, Py_ssize_t position, double element)
    cdef add_combination(self, Py_ssize_t old, Py_ssize_t new)
    cdef add_spike(self, Py_ssize_t new)
