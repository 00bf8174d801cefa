# Inline only: the C side of fma.py.
from libc.math cimport fma


cdef inline double product_error(double a, double b, double product) noexcept nogil:
    return fma(a, b, -product)
