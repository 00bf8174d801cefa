cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.linalg.lu.long_columns cimport LongColumns
from formalsimplex.linalg.lu.markowitz cimport Markowitz
from formalsimplex.linalg.lu.partial cimport PartialSolve
from formalsimplex.linalg.lu.singletons cimport Singletons
from formalsimplex.linalg.lu.storage cimport Lines, Pivots, Triangle, Triplets
from formalsimplex.linalg.lu.triangular cimport TriangularSolve
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport filled_reals, zero_ints, zero_reals

cdef double inf, DENSE_RESULT, DENSE_START, CAREFUL_MARKOWITZ_THRESHOLD
cdef Py_ssize_t MAX_UPDATES, ROWS_PER_UPDATE, CAREFUL_UPDATES, ENTRY_COST, ROW_COST


@cython.final
cdef class Elimination:
    cdef readonly Pivots pivots
    cdef Singletons singletons
    cdef LongColumns long_columns
    cdef readonly Markowitz markowitz

    cpdef int run(self, AllColumns matrix, Ints variables) except -1 nogil


@cython.final
cdef class Factors:
    cdef Ints retired, step_of_row, row_of_step, step_of_position, position_of_step
    cdef Reals inverse_pivot, is_live, ones
    cdef readonly Py_ssize_t rows, most_updates, updates
    cdef Py_ssize_t first_lower, cost, spike_entries
    cdef double spike_sign
    cdef bint is_stale
    cdef Elimination elimination
    cdef Triangle lower_columns, lower_rows, upper_columns, upper_rows
    cdef Lines eta_columns, eta_rows
    cdef TriangularSolve work
    cdef readonly PartialSolve partial
    cdef Vector spike, partial_row

    cdef bint factorise(self, AllColumns matrix, Ints variables) except -1 nogil
    cdef int lay_triangles(self, Triplets lower, Triplets upper) except -1 nogil
    cdef bint is_worn(self) noexcept nogil
    cdef void prefer_accuracy(self) noexcept nogil
    cdef void ftran(
        self, AllColumns matrix, Ints variables, Vector x, double sign, Vector out, double density, bint for_update
    ) noexcept nogil
    cdef void start_ftran(self, AllColumns matrix, Ints variables, Vector x, double sign, bint for_update) noexcept nogil
    cdef double half_ftran(self, AllColumns matrix, Ints variables, Vector x) noexcept nogil
    cdef void start_btran(self, Vector y, double sign, bint for_update) noexcept nogil
    cdef double half_btran(self, Vector y) noexcept nogil
    cdef void ftran_at(self, Vector b, double sign, Vector wanted, Reals out) noexcept nogil
    cdef void ftran_columns_at(
        self, AllColumns matrix, Ints variables, Vector x, double sign, Vector wanted, Reals out
    ) noexcept nogil
    cdef void finish_ftran_at(self, Vector wanted, Reals out) noexcept nogil
    cdef void ftran_lower(self) noexcept nogil
    cdef void btran(self, Vector y, double sign, Vector out, double density, bint for_update) noexcept nogil
    cdef int update(self, Py_ssize_t position, double element) except -1 nogil
    cdef int replace_step(self, Py_ssize_t position, double z_p, double inverse_pivot) except -1 nogil
    cdef int add_eta(self, Py_ssize_t new, double factor) except -1 nogil
    cdef int add_spike(self, Py_ssize_t new) except -1 nogil
