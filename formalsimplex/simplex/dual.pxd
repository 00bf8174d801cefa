cimport cython

from formalsimplex.simplex.loop cimport Loop
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector

cdef double inf, NO_STEP, TIE
cdef int OPTIMAL, UNBOUNDED


@cython.final
cdef class DualLoop(Loop):
    cdef WorkingTableau primal
    cdef Axis basic, nonbasic
    cdef Vector pivot_row, pivot_column
    cdef double reach

    cdef double ratio_of(self, Py_ssize_t k) noexcept nogil
    @cython.locals(reach=double)
    cdef Py_ssize_t dual_ratio_test(self) noexcept nogil
    cdef dict ties(self)
    @cython.locals(is_better=bint)
    cdef bint is_preferred(self, Py_ssize_t k, Py_ssize_t other) noexcept nogil
    cdef double exchange(self, Py_ssize_t r, Py_ssize_t s, double element, double dual_step) noexcept nogil
