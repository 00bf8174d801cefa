from formalsimplex.simplex.rules.base cimport Rule


cdef class Bland(Rule):
    pass
