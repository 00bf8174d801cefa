from formalsimplex.simplex.rules.projected_steepest_edge cimport ProjectedSteepestEdge
from formalsimplex.linalg.vector cimport Vector

cdef double DEVEX_WORST_ESTIMATE


cdef class Devex(ProjectedSteepestEdge):
    pass
