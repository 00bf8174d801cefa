cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.lu.markowitz cimport Markowitz
from formalsimplex.tableau.lu.singletons cimport Singletons
from formalsimplex.tableau.lu.storage cimport Lines, Pivots
from formalsimplex.tableau.lu.sweep cimport Sweep
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE, FULL_SHARE, MEMORY
cdef Py_ssize_t MOST_UPDATES, SPARE


@cython.final
cdef class Elimination:
    cdef Pivots pivots
    cdef Singletons singletons
    cdef Markowitz markowitz

    cpdef Pivots run(self)


@cython.final
cdef class Share:
    cdef double value

    cdef void note(self, Vector result) noexcept


@cython.final
cdef class Factors:
    cdef Ints start, index, retired, step_of_row, row_of_step, step_of_position, position_of_step
    cdef Reals value, inverse_pivot, ones
    cdef Py_ssize_t rows, most_updates, updates, first_lower, cost, spike_entries
    cdef Elimination elimination
    cdef Lines lower_columns, lower_rows, upper_columns, upper_rows, combinations
    cdef Sweep sweep
    cdef Vector spike, partial_row

    cdef bint factorise(self) except -1
    cdef be_careful(self)
    cdef void add_column(self, Py_ssize_t variable, double factor) noexcept
    cdef void add_position(self, Py_ssize_t position, double value) noexcept
    cdef void solve(self, Vector out, Share share, double keep) noexcept
    cdef void solve_transposed(self, Vector out, Share share, double keep) noexcept
    cdef update(self, Py_ssize_t position, double element)
    cdef add_combination(self, Py_ssize_t old, double old_pivot)
    cdef add_spike(self, Py_ssize_t old, Py_ssize_t new)
