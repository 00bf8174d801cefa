from formalsimplex.base.arrays cimport Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_reals


cdef class LargestDistance(Rule):
    cdef Reals row_weight
    cdef Vector edge
