from formalsimplex.prepare.presolve.draft cimport Draft, Solution, PresolveStep

cdef int BASIC

cpdef void fix_column(Draft draft, Py_ssize_t column, int place)
cpdef void drop_row(Draft draft, Py_ssize_t row)


cdef class FixedColumn(PresolveStep):
    cdef Py_ssize_t column
    cdef int place

    cdef void postsolve(self, Solution solution)


cdef class DroppedRow(PresolveStep):
    cdef Py_ssize_t row

    cdef void postsolve(self, Solution solution)
