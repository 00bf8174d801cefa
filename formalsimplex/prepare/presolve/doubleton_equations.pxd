cimport cython

from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix
from formalsimplex.prepare.presolve.free_columns cimport is_affordable, substitute
from formalsimplex.prepare.presolve.lines cimport MatrixLines
from formalsimplex.prepare.presolve.singleton_rows cimport PassedBounds, pass_bounds

cdef double PRESOLVE_PIVOT_SHARE, PRESOLVE_SCALE_GAP

@cython.locals(leaving=Py_ssize_t, staying=Py_ssize_t)
cpdef void reduce_doubleton_equation(PresolveMatrix lp, Py_ssize_t row)
cdef bint _is_better_pivot(MatrixLines lines, Py_ssize_t k, Py_ssize_t rival) noexcept
