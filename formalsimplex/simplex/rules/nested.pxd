cimport cython

from formalsimplex.base.arrays cimport Ints
from formalsimplex.simplex.rules.base cimport Rule
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.base.workspace cimport spare_ints


cdef class Nested(Rule):
    cdef Ints listed
    cdef Py_ssize_t count, entered

    @cython.locals(kept=Py_ssize_t)
    cdef Py_ssize_t choose(self) except -2 nogil
    cdef Py_ssize_t keep_if_eligible(self, Py_ssize_t s, Py_ssize_t kept) noexcept nogil
