cimport cython

from formalsimplex.base.arrays cimport Flags, GivenInts, GivenReals, Ints, Reals
from formalsimplex.base.workspace cimport spare_ints, spare_reals, zero_flags, zero_ints, zero_reals

cdef double inf, LARGEST_FLOAT, PRESOLVE_CANCELLATION, PRESOLVE_ROUND_OFF, PRESOLVE_STRICT_MARGIN

cdef double difference(double minuend, double subtrahend) noexcept
cdef double _room(double distance, int infinite_terms) noexcept
cdef double _sum_without(double finite_sum, int infinite_terms, double term) noexcept


@cython.final
cdef class MatrixLines:
    cdef readonly Py_ssize_t columns, count, used
    cdef readonly Ints start, end, limit, other, counterpart
    cdef readonly Reals value, spread
    cdef readonly Flags removed

    cdef void _lay_out(self, GivenInts start, GivenInts row) noexcept
    cdef void _fill(self, GivenInts row, GivenReals value) noexcept
    cdef int length(self, Py_ssize_t line) noexcept
    @cython.locals(largest=cython.double)
    cdef double largest(self, Py_ssize_t line) noexcept
    @cython.locals(total=Py_ssize_t)
    cdef Py_ssize_t crossing_length(self, Py_ssize_t line) noexcept
    cdef double ratio(self, Py_ssize_t line, Py_ssize_t rival) noexcept
    @cython.locals(rows=Py_ssize_t, columns=Py_ssize_t, entries=Py_ssize_t)
    cpdef tuple remaining_sizes(self)
    cpdef void remove(self, Py_ssize_t line) noexcept
    cdef void delete(self, Py_ssize_t line, Py_ssize_t k) noexcept
    @cython.locals(k=Py_ssize_t)
    cpdef void add_multiple(self, Py_ssize_t target, Py_ssize_t source, double factor)
    cdef void spread_out(self, Py_ssize_t line, double factor) noexcept
    cdef void _link(self, Py_ssize_t line, Py_ssize_t k, Py_ssize_t crossing, Py_ssize_t counterpart, double value) noexcept
    cdef void _unlink(self, Py_ssize_t line, Py_ssize_t k) noexcept
    cdef void _move(self, Py_ssize_t source, Py_ssize_t target) noexcept
    @cython.locals(length=Py_ssize_t, room=Py_ssize_t, offset=Py_ssize_t)
    cdef Py_ssize_t _extend(self, Py_ssize_t line) except -1


@cython.final
cdef class Ranges:
    cdef Reals low, high, least_sum, most_sum, widest, room_up, room_down
    cdef Ints least_infinite, most_infinite
    cdef Flags narrowed

    cdef bint can_imply(self, Py_ssize_t line) noexcept
    @cython.locals(room=cython.double)
    cdef void narrow(self, MatrixLines lines, Py_ssize_t line, double low, double high) noexcept
    @cython.locals(least_sum=double, most_sum=double, least_infinite=cython.int, most_infinite=cython.int, widest=double)
    cdef void measure(self, MatrixLines lines, Py_ssize_t line, double low, double high) noexcept
    cdef void measure_rows(self, GivenInts start, GivenInts row, GivenReals value) noexcept
    cdef void _add_term(self, Py_ssize_t line, double at_low, double at_high) noexcept
    cdef void _find_room(self, Py_ssize_t line, double low, double high) noexcept
    @cython.locals(flags=Flags)
    cdef Flags crossing_narrowed(self, MatrixLines lines)
    cdef double least(self, Py_ssize_t line) noexcept
    cdef double most(self, Py_ssize_t line) noexcept
    cdef double implied_low(self, Py_ssize_t line, Py_ssize_t other, double value, double low, double high) noexcept
    cdef double implied_high(self, Py_ssize_t line, Py_ssize_t other, double value, double low, double high) noexcept
    cdef double _least_without(self, Py_ssize_t line, double term) noexcept
    cdef double _most_without(self, Py_ssize_t line, double term) noexcept
