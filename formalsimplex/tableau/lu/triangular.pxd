cimport cython

from formalsimplex.base.arrays cimport Ints, Reals, Words
from formalsimplex.tableau.kernels cimport compress, compress_under, mark, next_marked, set_to_zero, take_last_marked
from formalsimplex.tableau.lu.storage cimport Lines, Triangle
from formalsimplex.tableau.vector cimport Vector
from formalsimplex.base.workspace cimport zero_reals

cdef double NEGLIGIBLE


@cython.final
cdef class TriangularSolve:
    cdef Reals value
    cdef Words marks
    cdef Py_ssize_t size
    cdef bint is_dense

    cdef void add(self, Py_ssize_t step, double value) noexcept nogil
    cdef void expect(self, bint is_dense) noexcept nogil
    cdef void add_line(self, Lines lines, Py_ssize_t line, double factor) noexcept nogil
    cdef void add_marking(self, Lines lines, Py_ssize_t line, double factor) noexcept nogil
    cdef void subtract_dots(self, Lines lines, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void forward_dense(self, Triangle triangle) noexcept nogil
    cdef void forward_hypersparse(self, Lines lines, Py_ssize_t first, Py_ssize_t last, Reals is_live) noexcept nogil
    cdef void backward(self, Triangle triangle, Reals scale, Ints label, Vector out) noexcept nogil
    cdef void backward_dense(self, Triangle triangle, Reals scale, Ints label, Vector out) noexcept nogil
    cdef void backward_hypersparse(self, Lines lines, Reals scale, Ints label, Vector out) noexcept nogil
    cdef void copy_to(self, Vector out) noexcept nogil
