cimport cython

from formalsimplex.base.accurate cimport sum_error
from formalsimplex.base.arrays cimport Flags, GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, zero_flags
from formalsimplex.proof.exact_sums cimport ExactSums
from formalsimplex.proof.integer_matrix cimport IntegerMatrix

cdef double inf, COLLAPSED, MIN_TERM, ROUND_OFF, STRICT_SHARE
cdef int ACCEPTED, NO_CONTRADICTION, NOT_EXACT, OUT_OF_RANGE, WRONG_WEIGHT
cdef int FLOAT_BITS, SPARE_BITS, FIRST_BITS, MAX_PASSES


@cython.final
cdef class FarkasCheck:
    cdef readonly IntegerMatrix integers
    cdef GivenInts start, row
    cdef GivenReals entry, lower, upper, cost
    cdef Py_ssize_t columns, count
    cdef Reals weight, size
    cdef Flags is_equation
    cdef readonly object weights, sizes
    cdef readonly int refusal
    cdef readonly Py_ssize_t culprit
    cdef readonly double amount, gap, gap_size

    cpdef bint holds_nearby(self, GivenReals multipliers, double least) except -1
    @cython.locals(total=double, error=double, size=double, before=double, term=double)
    cdef bint sum_column(self, Py_ssize_t j) noexcept
    cdef bint contradicts(self) noexcept
    @cython.locals(equations=Ints, sums=ExactSums)
    cpdef bint is_proven(self) except -1
    cdef bint closes(self, ExactSums sums, Ints equations) except -1
    @cython.locals(equations=Ints, cancelling=Py_ssize_t, count=Py_ssize_t, reach=double)
    cdef Ints choose_equations(self)
    @cython.locals(found=Ints, count=Py_ssize_t, is_open=bint)
    cpdef Ints wrong_or_cancelling(self)
    @cython.locals(total=double)
    cdef double size_of(self, Ints equations) noexcept
    @cython.locals(total=double)
    cdef double harm(self, ExactSums sums, Ints equations) noexcept
    @cython.locals(share=double, total=double, error=double, doubt=double, weight=double, limit=double, reach=double)
    @cython.locals(before=double, term=double)
    cdef double least_gap(self, double moved, double harm) noexcept
    cdef bint cancels(self, Py_ssize_t k) noexcept
    cdef double limit(self, Py_ssize_t k, double weight) noexcept
    cdef bint refuse(self, int refusal, Py_ssize_t culprit, double amount) noexcept
