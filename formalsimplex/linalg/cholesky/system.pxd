cimport cython

from formalsimplex.base.arrays cimport Ints, Reals
from formalsimplex.base.workspace cimport spare_reals
from formalsimplex.linalg.cholesky.factors cimport Factors
from formalsimplex.linalg.cholesky.schur_complement cimport SchurComplement
from formalsimplex.linalg.cholesky.supernodes cimport Supernodes


@cython.final
cdef class QuasiDefiniteSystem:
    cdef bint is_transposed
    cdef Ints dense, row_place, dense_place
    cdef SchurComplement schur
    cdef Factors factors
    cdef readonly object pool
    cdef Reals permuted

    cpdef factorise(self, Reals h, Reals e, poll)
    cpdef void solve(self, Reals f, Reals g, Reals x, Reals y) noexcept
    cdef void solve_own(self, Reals f, Reals g, double sign_of_g, Reals x, Reals y) noexcept nogil
