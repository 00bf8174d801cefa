cimport cython

from formalsimplex.base.arrays cimport Ints, Reals, Words
from formalsimplex.base.workspace cimport spare_ints
from formalsimplex.base.kernels cimport mark, next_marked, words_for_marks
from formalsimplex.linalg.lu.storage cimport Lines
from formalsimplex.linalg.vector cimport Vector

cdef Py_ssize_t STEP_COST, ENTRY_COST, LONGEST_REST
cdef double MEMORY


@cython.final
cdef class PartialSolve:
    cdef Words marks
    cdef Ints needed
    cdef readonly Py_ssize_t count
    cdef Py_ssize_t rest, next_rest
    cdef double whole_cost

    cdef void note_whole_solve(self, double cost) noexcept nogil
    @cython.locals(is_short=bint)
    cdef bint is_cheaper(self, Lines rows, Py_ssize_t size, Ints step_of, Vector wanted) noexcept nogil
    @cython.locals(count=Py_ssize_t, cost=Py_ssize_t)
    cdef bint list_reach(self, Lines rows, Py_ssize_t size) noexcept nogil
    cdef void substitute(self, Lines rows, Reals is_live, Reals x) noexcept nogil
    cdef void erase_from(self, Reals x) noexcept nogil
