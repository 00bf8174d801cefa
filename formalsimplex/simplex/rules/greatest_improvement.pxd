cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_ints, spare_reals

cdef double MERIT_TIE


cdef class GreatestImprovement(Rule):
    cdef Reals improvement
    cdef Ints best
    cdef Vector edge

    @cython.locals(greatest=double, count=Py_ssize_t)
    cdef Py_ssize_t choose(self) except -2 nogil
