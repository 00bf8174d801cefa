cimport cython

from formalsimplex.base.arrays cimport Reals
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.linalg.vector cimport Vector


cdef class CustomRule(Rule):
    cdef object user, tally
    cdef readonly object side
    cdef Vector edge
    cdef bint hears_of_pivots

    cdef timed(self, call, tuple arguments)
    cdef Py_ssize_t ask_user(self) except -2
    cdef int tell_user(self, Py_ssize_t r, Py_ssize_t s) except -1
    @cython.locals(out=Reals)
    cpdef gains(self)
