from formalsimplex.simplex.ratio cimport RatioTest
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.vector cimport Vector

cdef double inf, PIVOT_AGREEMENT, NO_STEP
cdef int GOING, OPTIMAL, STALLED, UNBOUNDED, WORN, STALL


cdef class Loop:
    cdef readonly Rule rule
    cdef readonly WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly RatioTest ratio
    cdef readonly Vector column, passed, row
    cdef Vector repricing
    cdef readonly Py_ssize_t iterations, put_aside, entering, leaving
    cdef public Py_ssize_t age, idle
    cdef readonly int way
    cdef public double least_pivot
    cdef public object on_choice

    cdef int iterate(self) except -1
    cdef announce(self)
    cdef pass_breakpoints(self)
    cdef void move(self, Py_ssize_t r, Py_ssize_t s, double element, double step) noexcept
    cdef reseat(self, Py_ssize_t r, Py_ssize_t s)
    cdef bint is_sound(self, double element, double twin) noexcept
    cpdef int refuse(self, Py_ssize_t s) noexcept
    cdef int count(self, double step) except -1
    cpdef int run(self, Py_ssize_t budget) except -1
    cpdef seat(self)
    cpdef compute_values(self)
    cpdef compute_prices(self)
