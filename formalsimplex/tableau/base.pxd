cimport cython

from formalsimplex.arrays cimport Ints, Reals
from formalsimplex.tableau.vector cimport Vector


cdef class WorkingTableau:
    cdef readonly Ints row_variables, column_variables

    cpdef column(self, Py_ssize_t s, double sign, Vector out)
    cpdef row(self, Py_ssize_t r, double sign, Vector out)
    cpdef times(self, Vector x, double sign, Vector out)
    cpdef transposed_times(self, Vector y, double sign, Vector out)
    cpdef times_at(self, Vector x, double sign, Vector wanted, Reals out)
    cpdef transposed_times_at(self, Vector y, double sign, Vector wanted, Reals out)
    cpdef pivot(self, Py_ssize_t r, Py_ssize_t s, double element)
    cpdef bint is_worn(self) except -1
    cdef void exchange(self, Py_ssize_t r, Py_ssize_t s) noexcept


cdef class FormalTableau(WorkingTableau):
    cdef WorkingTableau of
