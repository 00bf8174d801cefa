from formalsimplex.prepare.presolve.presolve_matrix cimport PresolveMatrix, Solution

cdef int BASIC

cpdef void fix_column(PresolveMatrix lp, Py_ssize_t column, int place) noexcept
cdef void drop_row(PresolveMatrix lp, Py_ssize_t row) noexcept
cdef void restore_settled(Solution solution, Py_ssize_t first, Py_ssize_t stop) noexcept
