cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.linalg.vector cimport Vector, vector_of


cdef class WorkingTableau:
    cdef readonly Ints row_variables, column_variables
    cdef long long work

    cdef void column(self, Py_ssize_t s, double sign, Vector out) noexcept nogil
    cdef void row(self, Py_ssize_t r, double sign, Vector out) noexcept nogil
    cdef double element_by_row(self, Py_ssize_t r, Py_ssize_t s, Vector spare) noexcept nogil
    cdef double element_by_column(self, Py_ssize_t r, Py_ssize_t s, Vector spare) noexcept nogil
    cdef void times(self, Vector x, double sign, Vector out) noexcept nogil
    cdef void transposed_times(self, Vector y, double sign, Vector out) noexcept nogil
    cdef void times_at(self, Vector x, double sign, Vector wanted, Reals out) noexcept nogil
    cdef void transposed_times_at(self, Vector y, double sign, Vector wanted, Reals out) noexcept nogil
    cdef int pivot(self, Py_ssize_t r, Py_ssize_t s, double element) except -1 nogil
    cdef long long take_work(self) noexcept nogil
    cdef bint is_refactorisation_due(self) noexcept nogil
    cdef Py_ssize_t refactorise(self) except -1 nogil
    cdef void prefer_accuracy(self) noexcept nogil
    cdef bint use_only_columns(self, Flags is_active) noexcept nogil
    cdef void use_all_columns(self) noexcept nogil
    cdef bint has_inverse_rows(self) noexcept nogil
    cdef double inverse_row_products(self, Vector wanted, Reals out) noexcept nogil
    cdef void exchange(self, Py_ssize_t r, Py_ssize_t s) noexcept nogil
    @cython.locals(out=Ints)
    cpdef header(self)


cdef class FormalTableau(WorkingTableau):
    cdef WorkingTableau of


cdef Vector _unit(Py_ssize_t size, Py_ssize_t position)
