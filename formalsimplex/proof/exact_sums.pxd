cimport cython

from formalsimplex.base.arrays cimport GivenInts, GivenReals, Ints, Longs, Reals
from formalsimplex.base.powers cimport exponent_of, times_power_of_two
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_ints, zero_reals
from formalsimplex.linalg.lu.underdetermined cimport Underdetermined
from formalsimplex.proof.integer_matrix cimport IntegerMatrix

cdef double inf, BASE, MAX_DIGIT
cdef int LIMB_BITS, CARRY_LIMBS, ROUNDS_PER_DIGIT, FLOAT_BITS
cdef long long LIMB_MASK


@cython.final
cdef class ExactSums:
    cdef GivenReals multipliers
    cdef readonly Py_ssize_t count, unknowns, pieces, bits, depth, place, lowest, rounds
    cdef readonly double moved
    cdef Underdetermined lu
    cdef Ints first_term, nonzero, unknown, row_of, exponent, piece, piece_unknown, piece_limb, width, top
    cdef Reals coefficient, norm, change, step, residual
    cdef Longs first_piece, bottom, limb, digit

    cdef add_multipliers(self)
    @cython.locals(start=GivenInts, row=GivenInts, value=GivenReals, number=Ints, room=Py_ssize_t, t=Py_ssize_t)
    cdef gather(self, IntegerMatrix integers, Ints equations)
    @cython.locals(room=Py_ssize_t, least=int)
    cdef cut_into_pieces(self, IntegerMatrix integers)
    @cython.locals(whole=cython.longlong, piece=cython.longlong, carry=cython.longlong)
    cdef void cut(self, IntegerMatrix integers, Py_ssize_t t, int shift) noexcept
    cdef void measure(self, Py_ssize_t e) noexcept
    @cython.locals(product=cython.longlong, at=Py_ssize_t, first=Py_ssize_t)
    cdef void add_digits(self) noexcept
    @cython.locals(whole=cython.longlong, carry=cython.longlong, at=Py_ssize_t, bottom=Py_ssize_t)
    cdef void carry(self, Py_ssize_t e) noexcept
    @cython.locals(total=double, below=Py_ssize_t)
    cdef double leading(self, Py_ssize_t e) noexcept
    cpdef double sign(self, Py_ssize_t e) noexcept
    @cython.locals(power=int)
    cpdef double left_times(self, Py_ssize_t e, double size, double bound) noexcept
    @cython.locals(last=Py_ssize_t)
    cpdef bint refine(self, Py_ssize_t bits) except -1
    @cython.locals(value=Reals, total=double)
    cdef float_matrix(self)
    @cython.locals(power=int)
    cdef double propose(self) noexcept
    @cython.locals(power=int)
    cdef bint choose_place(self, double largest) noexcept
    @cython.locals(largest=double)
    cdef void note_move(self) noexcept
    @cython.locals(new=Reals)
    cpdef corrected(self, double collapsed)
