cimport cython

from formalsimplex.base.arrays cimport Ints, Reals, Words
from formalsimplex.linalg.columns cimport AllColumns
from formalsimplex.base.kernels cimport compress, compress_scaled, count_marked, mark, next_marked, words_for_marks, set_to_zero
from formalsimplex.base.kernels cimport subtract_entries, subtract_entries_backward, subtract_line, take_last_marked
from formalsimplex.linalg.lu.storage cimport Lines, Triangle
from formalsimplex.linalg.vector cimport Vector
from formalsimplex.base.workspace cimport spare_ints, zero_reals

cdef double NEGLIGIBLE, DENSE_SWITCH
cdef Py_ssize_t MARKED_STEP_COST


@cython.final
cdef class TriangularSolve:
    cdef Reals value
    cdef Words marks
    cdef Ints visited
    cdef Py_ssize_t size, visits, poll_every
    cdef bint is_dense
    cdef long long spent

    cdef void add(self, Py_ssize_t step, double value) noexcept nogil
    cdef void add_vector(self, Vector vector, double sign, Ints step_of) noexcept nogil
    cdef void add_columns(self, AllColumns matrix, Ints variables, Vector x, double sign, Ints step_of_row) noexcept nogil
    cdef void expect(self, bint is_dense) noexcept nogil
    cdef void add_line(self, Lines lines, Py_ssize_t line, double factor) noexcept nogil
    cdef void add_marking(self, Lines lines, Py_ssize_t line, double factor) noexcept nogil
    cdef void subtract_dots(self, Lines lines, Py_ssize_t first, Py_ssize_t last) noexcept nogil
    cdef void forward_dense(self, Triangle triangle) noexcept nogil
    cdef void apply_laid_line(self, Triangle triangle, Py_ssize_t step) noexcept nogil
    cdef void forward_hypersparse(self, Lines lines, Py_ssize_t first, Py_ssize_t last, Reals is_live) noexcept nogil
    cdef void backward_etas(self, Lines etas, Py_ssize_t first) noexcept nogil
    cdef void backward(self, Triangle triangle, Reals scale, Ints label, Vector out) noexcept nogil
    cdef Py_ssize_t backward_at(self, Triangle triangle, Reals scale, Ints step_of, Vector wanted, Reals out) noexcept nogil
    cdef void pick(self, Reals scale, Ints step_of, Vector wanted, Reals out) noexcept nogil
    cdef double take_product(self, Vector other) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void backward_dense(self, Triangle triangle, Py_ssize_t top) noexcept nogil
    cdef Py_ssize_t backward_hypersparse(self, Lines lines, Reals scale, Ints label, Vector out) noexcept nogil
    cdef Py_ssize_t backward_in_place(self, Lines lines, Reals scale) noexcept nogil
    cdef bint has_filled_below(self, Py_ssize_t step) noexcept nogil
    cdef void copy_to(self, Vector out) noexcept nogil
