cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport zero_flags
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.simplex.ratio cimport RatioTest
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau

cdef double CROSSOVER_PIVOT, FEASIBILITY, PIVOT_AGREEMENT
cdef int PUSH_WORK, PIVOT_WORK, ENTRY_WORK, FACTOR_LIFE, MIN_UPDATES


@cython.final
cdef class Push:
    cdef WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly Reals coordinate
    cdef RatioTest ratio
    cdef Vector column, row
    cdef readonly Py_ssize_t pivots, repairs, entered, left
    cdef readonly long long work, factor_work
    cdef long long solve_work
    cdef Py_ssize_t updates

    cdef void load_rows(self) noexcept nogil
    @cython.locals(is_done=bint)
    cpdef Py_ssize_t run(self, Ints positions, Py_ssize_t first, Py_ssize_t last, Py_ssize_t max_pivots, long long max_work) except -1
    cdef void count_work(self) noexcept nogil
    @cython.locals(is_slow=bint)
    cdef bint is_refactorisation_due(self) noexcept nogil
    @cython.locals(step=double, direction=int)
    cdef bint push(self, Py_ssize_t s) except -1 nogil
    cdef void move_rows(self, double factor) noexcept nogil
    cdef int exchange(self, Py_ssize_t r, Py_ssize_t s, double element, int direction) except -1 nogil
    cdef int refactorise(self) except -1 nogil
