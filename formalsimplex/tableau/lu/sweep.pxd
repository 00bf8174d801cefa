cimport cython

from formalsimplex.arrays cimport Ints, Reals, Words
from formalsimplex.tableau.kernels cimport mark, next_marked, take_last_marked
from formalsimplex.tableau.lu.storage cimport Lines
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE


@cython.final
cdef class Sweep:
    cdef Reals value
    cdef Words marks
    cdef Py_ssize_t size
    cdef bint is_full

    cdef void add(self, Py_ssize_t step, double value) noexcept
    cdef void add_line(self, Lines lines, Py_ssize_t line, double factor) noexcept
    cdef double dot_line(self, Lines lines, Py_ssize_t line) noexcept
    cdef Py_ssize_t next_step(self, Py_ssize_t step) noexcept
    cdef void forward(self, Lines lines, Reals inverse_pivot, Py_ssize_t first, Py_ssize_t last) noexcept
    cdef void backward(self, Lines lines, Reals inverse_pivot, Py_ssize_t last, Ints label, Vector out) noexcept
    cdef void copy_to(self, Vector out, double sign) noexcept
