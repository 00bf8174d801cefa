from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution, PresolveStep

cdef int BASIC

cpdef void fix_column(PresolveMatrix lp, Py_ssize_t column, int place)
cpdef void drop_row(PresolveMatrix lp, Py_ssize_t row)


cdef class FixedColumn(PresolveStep):
    cdef Py_ssize_t column
    cdef int place

    cdef void postsolve(self, Solution solution)


cdef class DroppedRow(PresolveStep):
    cdef Py_ssize_t row

    cdef void postsolve(self, Solution solution)
