from formalsimplex.arrays cimport Reals
from formalsimplex.simplex.pricing cimport Pricing
from formalsimplex.simplex.staircase cimport Axis
from formalsimplex.tableau.base cimport WorkingTableau
from formalsimplex.tableau.vector cimport Vector


cdef class Rule:
    cdef readonly WorkingTableau tableau
    cdef readonly Axis rows, columns
    cdef readonly Reals weight
    cdef Pricing pricing
    cdef public double tolerance

    cpdef start(self)
    cpdef weigh(self, Py_ssize_t first, Py_ssize_t last)
    cpdef Py_ssize_t choose(self) except -2
    cpdef update(self, Py_ssize_t r, Py_ssize_t s, double element, Vector column, Vector row)
    cpdef pivoted(self, Py_ssize_t r, Py_ssize_t s)
