"""Products with a matrix, summed as if in twice the working precision.

The rounding error of each product and each addition is itself a float. Those errors are summed apart, and added last.

T. Ogita, S. M. Rump and S. Oishi, "Accurate sum and dot product", SIAM Journal on Scientific Computing 26 (2005),
1955-1988.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.arrays import GivenInts, GivenReals, Reals
    from formalsimplex.base.fma import product_error
    from formalsimplex.base.workspace import zero_reals


def add_row_sums_accurately(start: GivenInts, row: GivenInts, value: GivenReals, x: GivenReals, sums: Reals) -> None:
    """`sums += A x`."""
    errors = zero_reals(len(sums))
    for j in range(len(start) - 1):
        if x[j] != 0.0:
            for k in range(start[j], start[j + 1]):
                i, term = row[k], value[k] * x[j]
                total = sums[i] + term
                errors[i] += product_error(value[k], x[j], term) + sum_error(sums[i], term, total)
                sums[i] = total
    for i in range(len(sums)):
        sums[i] += errors[i]


def subtract_column_sums_accurately(
    start: GivenInts, row: GivenInts, value: GivenReals, y: GivenReals, sums: Reals
) -> None:
    """`sums -= A' y`."""
    for j in range(len(start) - 1):
        total, error = sums[j], 0.0
        for k in range(start[j], start[j + 1]):
            if y[row[k]] != 0.0:
                before, term = total, -value[k] * y[row[k]]
                total += term
                error += product_error(-value[k], y[row[k]], term) + sum_error(before, term, total)
        sums[j] = total + error


def sum_error(a: float, b: float, total: float) -> float:
    """What rounding took from `total = a + b`."""
    from_b = total - a
    return (a - (total - from_b)) + (b - from_b)
