# Inline only: the C side of powers.py.
from libc.math cimport ilogb, ldexp


cdef inline int exponent_of(double number) noexcept nogil:
    return ilogb(number)


cdef inline double times_power_of_two(double number, int power) noexcept nogil:
    if -62 <= power <= 62:  # The usual case, which needs no call.
        return number * <double>(1LL << power) if power >= 0 else number / <double>(1LL << -power)
    return ldexp(number, power)
