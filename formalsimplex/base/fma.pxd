# Inline only: the C side of fma.py.
cdef extern from "formalsimplex/base/fma.h" nogil:
    double product_error "fs_product_error"(double a, double b, double product) noexcept
