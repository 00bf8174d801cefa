cimport cython

from formalsimplex.base.arrays cimport Reals
from formalsimplex.first_order.sliced_matrix cimport SlicedMatrix


@cython.final
cdef class Lines:
    cdef readonly SlicedMatrix matrix
    cdef readonly Py_ssize_t size
    cdef readonly Reals anchor, step, trial
    cdef Reals lower, upper, point, reflected

    cdef void primal_step(self, Reals cost) noexcept nogil
    cdef void dual_step(self) noexcept nogil
    @cython.locals(reflected=double)
    cdef void reflect(self, double anchor_share) noexcept nogil


@cython.locals(k=Py_ssize_t, anchor_share=double)
cpdef void take_steps(Lines columns, Lines rows, Reals cost, Py_ssize_t done, Py_ssize_t count)
