cimport cython

from formalsimplex.arrays cimport Ints, Reals, Words
from formalsimplex.tableau.kernels cimport compress, compress_under, mark, next_marked, set_to_zero, take_last_marked
from formalsimplex.tableau.lu.storage cimport Lines, Triangle
from formalsimplex.tableau.vector cimport Vector

cdef double NEGLIGIBLE


@cython.final
cdef class Sweep:
    cdef Reals value
    cdef Words marks
    cdef Py_ssize_t size
    cdef bint is_full

    cdef void expect(self, bint is_full) noexcept
    cdef void add_line(self, Lines lines, Py_ssize_t line, double factor) noexcept
    cdef void add_marking(self, Lines lines, Py_ssize_t line, double factor) noexcept
    cdef void subtract_dots(self, Lines lines, Py_ssize_t first, Py_ssize_t last) noexcept
    cdef void forward_flat(self, Triangle triangle) noexcept
    cdef void forward_marked(self, Lines lines, Py_ssize_t first, Py_ssize_t last, Reals is_live) noexcept
    cdef void finish(self, Triangle triangle, Reals scale, Ints label, Vector out) noexcept
    cdef void finish_flat(self, Triangle triangle, Reals scale, Ints label, Vector out) noexcept
    cdef void finish_marked(self, Lines lines, Reals scale, Ints label, Vector out) noexcept
    cdef void copy_to(self, Vector out) noexcept
