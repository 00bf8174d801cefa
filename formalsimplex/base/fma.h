/* What rounding took from `product = a * b`. fma.py has the interpreted version. */
#ifndef FORMALSIMPLEX_FMA_H
#define FORMALSIMPLEX_FMA_H
#include <math.h>

#if defined(_WIN32) && !defined(_M_ARM64) && !defined(__aarch64__)
/* MinGW's fma rounds more than once, so here each factor is split into halves whose products are exact (Dekker).
   The upper half is rounded in the bits, since the usual product with 2^27 + 1 would overflow from 1e300 on. */
static inline double fs_upper_half(double number) {
    union { double real; unsigned long long bits; } half = {number};
    half.bits = (half.bits + (1ULL << 26)) >> 27 << 27;
    return half.real;
}

static inline double fs_product_error(double a, double b, double product) {
    double a_high = fs_upper_half(a), b_high = fs_upper_half(b), a_low = a - a_high, b_low = b - b_high;
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
}
#else
static inline double fs_product_error(double a, double b, double product) { return fma(a, b, -product); }
#endif
#endif
