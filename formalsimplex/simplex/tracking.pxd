cimport cython

from formalsimplex.base.arrays cimport Reals
from formalsimplex.base.workspace cimport zero_reals
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.simplex.loop cimport Loop
from formalsimplex.simplex.side cimport Side
from formalsimplex.simplex.staircase cimport Staircases
from formalsimplex.tableau.base cimport WorkingTableau

cdef double inf
cdef int AT_UPPER, ALWAYS_ANEW


@cython.final
cdef class Tracker:
    cdef Loop loop
    cdef WorkingTableau primal
    cdef Staircases stairs
    cdef bint is_primal, in_first_phase
    cdef Reals value, distance
    cdef Vector moves, response
    cdef readonly double objective, infeasibility
    cdef Py_ssize_t updates, flips

    cpdef void follow(self) noexcept nogil
    cdef void compute(self) noexcept nogil
    cdef void update(self) noexcept nogil
    cdef void move_to_bound(self, Py_ssize_t j) noexcept nogil
    cdef void move_basics(self) noexcept nogil
    cdef void measure(self, Py_ssize_t i) noexcept nogil
