from formalsimplex.simplex.ratio cimport RatioTest
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.simplex.tally cimport Tally
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector

cdef double inf, MIN_PIVOT, PIVOT_AGREEMENT, NO_STEP, PERTURBATION
cdef int GOING, ITERATION_WORK, ENTRY_WORK, OPTIMAL, OUT_OF_WORK, STEP_TOO_LONG, REFACTORISE, STALLED, UNBOUNDED, STALL


cdef class Loop:
    cdef readonly Rule rule
    cdef readonly WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly RatioTest ratio
    cdef readonly Vector column, passed, row
    cdef readonly Tally tally
    cdef Vector repricing
    cdef readonly Py_ssize_t iterations, rejected, entering, leaving, updates, degenerate
    cdef readonly int direction
    cdef long long work, work_limit
    cdef double min_pivot, column_density, step_budget
    cdef object on_choice

    cdef int iterate(self) except -1 nogil
    cdef bint is_within_step_budget(self, double step) noexcept nogil
    cdef int announce(self) except -1 nogil
    cdef int call_on_choice(self) except -1
    cdef void pass_breakpoints(self) noexcept nogil
    cdef void move(self, Py_ssize_t r, Py_ssize_t s, double element, double step) noexcept nogil
    cdef int load_pivoted(self, Py_ssize_t r, Py_ssize_t s) except -1 nogil
    cdef bint is_stable(self, double element, double from_row) noexcept nogil
    cdef int distrust(self, Py_ssize_t s) noexcept nogil
    cdef void reject(self, Py_ssize_t s) noexcept nogil
    cdef int count(self, double step) noexcept nogil
    cdef int run(self, Py_ssize_t allowance) except -1 nogil
    cdef void set_tolerances(self, double feasibility, double min_alpha) noexcept nogil
    cdef void begin_phase(self) noexcept nogil
    cdef void take_over(self, Py_ssize_t updates) noexcept nogil
    cdef void note_refactorisation(self) noexcept nogil
    cdef void end_stall(self) noexcept nogil
    cdef bint accept_small_pivots(self) noexcept nogil
    cdef void load_intervals(self) noexcept nogil
    cdef void compute_values(self) noexcept nogil
    cdef void compute_prices(self) noexcept nogil
