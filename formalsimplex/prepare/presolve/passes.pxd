cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport zero_ints, zero_reals
from formalsimplex.prepare.presolve.dominated_columns cimport reduce_by_dual_signs
from formalsimplex.prepare.presolve.doubleton_equations cimport reduce_doubleton_equation
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep
from formalsimplex.prepare.presolve.forcing_rows cimport reduce_by_activity
from formalsimplex.prepare.presolve.free_columns cimport reduce_free_column
from formalsimplex.prepare.presolve.lines cimport MatrixLines
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column, restore_settled
from formalsimplex.prepare.presolve.singleton_columns cimport reduce_slack
from formalsimplex.prepare.presolve.singleton_rows cimport reduce_singleton_row

cdef int AT_LOWER

cpdef void work_off_queue(PresolveMatrix lp)
cpdef void reduce_singleton_rows(PresolveMatrix lp)
cdef void _examine_row(PresolveMatrix lp, Py_ssize_t row)
cdef void _examine_column(PresolveMatrix lp, Py_ssize_t column)
@cython.locals(new_row=Ints, start=Ints, row=Ints, value=Reals,
               i=Py_ssize_t, j=Py_ssize_t, k=Py_ssize_t, shift=Py_ssize_t)
cpdef remaining_matrix(MatrixLines lines, Ints columns, Ints rows)
@cython.locals(step=PresolveStep)
cpdef void postsolve_steps(Solution solution)
@cython.locals(step=PresolveStep)
cpdef void carry_through_steps(PresolveMatrix lp, Flags statuses)
