cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.simplex.pricing cimport Pricing
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport filled_reals

cdef double MIN_ALPHA, NO_STEP


cdef class Rule:
    cdef readonly WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly Reals weight
    cdef Pricing pricing
    cdef readonly double tolerance
    cdef bint weighs_columns, breaks_ties

    cdef attach(self, side)
    cpdef start(self)
    cdef bint inherit(self, Rule other, Ints index_map) except -1
    cdef bint mark_needed(self, Flags is_active) noexcept nogil
    cdef void set_tolerance(self, double tolerance) noexcept nogil
    cdef void weigh(self, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef Py_ssize_t choose(self) except -2 nogil
    cdef Py_ssize_t break_tie(self, Py_ssize_t s, dict ties) except -1
    @cython.locals(step=double)
    cdef double first_step(self, Py_ssize_t s, Vector column) noexcept nogil
    cdef void update(self, Py_ssize_t r, Py_ssize_t s, double element, Vector column, Vector row) noexcept nogil
    cdef int pivoted(self, Py_ssize_t r, Py_ssize_t s) except -1 nogil
