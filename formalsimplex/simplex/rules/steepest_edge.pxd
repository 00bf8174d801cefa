from formalsimplex.simplex.rules.projected_steepest_edge cimport ProjectedSteepestEdge


cdef class SteepestEdge(ProjectedSteepestEdge):
    pass
