cimport cython

from formalsimplex.base.arrays cimport Flags, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_flags, zero_reals
from formalsimplex.prepare.presolve.forcing_rows cimport is_clear_of
from formalsimplex.prepare.presolve.lines cimport MatrixLines
from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, mirrored
from formalsimplex.prepare.presolve.removal cimport fix_column

cdef int AT_LOWER, AT_UPPER

cpdef void stuff_singleton_columns(PresolveMatrix lp)
@cython.locals(count=Py_ssize_t, columns=Ints, unit_costs=Reals)
cdef Ints _by_unit_cost(PresolveMatrix lp)
cdef bint _has_only_singletons(MatrixLines lines, Py_ssize_t row) noexcept
@cython.locals(i=Py_ssize_t, later=Reals, is_full=Flags)
cdef void _stuff(PresolveMatrix lp, Ints order, int side)
@cython.locals(i=Py_ssize_t, later=Reals, total=Reals)
cdef Reals _least_of_later_columns(PresolveMatrix lp, Ints order, int side)
