from formalsimplex.prepare.presolve.draft cimport Draft, Solution, Step, at_most, mirrored
from formalsimplex.prepare.presolve.removal cimport drop_row, fix_column

cdef double inf
cdef int AT_LOWER, AT_UPPER, BASIC

cpdef void reduce_by_activity(Draft draft, Py_ssize_t row)
cdef void _force(Draft draft, Py_ssize_t row, int side)


cdef class ForcingRow(Step):
    cdef Py_ssize_t row
    cdef int side

    cdef void undo(self, Solution solution)
