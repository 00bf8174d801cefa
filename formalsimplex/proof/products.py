"""The two products with a model's matrix that every proof needs. Each sum comes with its size: its terms, unsigned."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.arrays import GivenInts, GivenReals, Reals


def add_row_sums(start: GivenInts, row: GivenInts, value: GivenReals, x: GivenReals, sums: Reals, sizes: Reals) -> None:
    """`A x`."""
    for j in range(len(x)):
        if x[j] != 0.0:
            for k in range(start[j], start[j + 1]):
                term = value[k] * x[j]
                sums[row[k]] += term
                sizes[row[k]] += abs(term)


def subtract_column_sums(
    start: GivenInts, row: GivenInts, value: GivenReals, y: GivenReals, sums: Reals, sizes: Reals
) -> None:
    """`A' y`."""
    for j in range(len(start) - 1):
        total, size = 0.0, 0.0
        for k in range(start[j], start[j + 1]):
            term = value[k] * y[row[k]]
            total += term
            size += abs(term)
        sums[j] -= total
        sizes[j] += size
