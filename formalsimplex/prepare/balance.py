"""Row and column exponents that bring a matrix's entries near 1, in the least-squares sense of Curtis and Reid (1972).

Each sweep gives every column, then every row, the exponent that makes the mean logarithm of its entries 0.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

import numpy as np

from formalsimplex.base.arrays import reals
from formalsimplex.matrix import Matrix
from formalsimplex.tolerances import STRAY_ENTRY

if not cython.compiled:
    from formalsimplex.base.arrays import Reals

MOST_SWEEPS = 8
SETTLED = 0.25  # Exponents are rounded in the end, so a sweep that moves none by more than this is the last.


class Balance:
    """`size` is the logarithm of each entry, and `weight` is 0 for a stray one and otherwise 1."""

    def __init__(self, matrix: Matrix, magnitude: Reals) -> None:
        self.start, self.row = matrix.start, matrix.row
        self.size = np.log2(magnitude)
        self.weight = np.ones(len(magnitude), np.int8)
        rows, columns = matrix.shape
        self.row_exponent, self.row_sum, self.row_count = reals(rows), reals(rows), reals(rows)
        self.column_exponent = reals(columns)

    def drop_strays(self) -> None:
        gap, row_top = float(np.log2(STRAY_ENTRY)), np.full(len(self.row_sum), -np.inf)
        for k in range(len(self.row)):
            row_top[self.row[k]] = max(row_top[self.row[k]], self.size[k])
        for j in range(len(self.column_exponent)):
            top = -inf
            for k in range(self.start[j], self.start[j + 1]):
                top = max(top, self.size[k])
            for k in range(self.start[j], self.start[j + 1]):
                if self.size[k] < min(top, row_top[self.row[k]]) + gap:
                    self.weight[k] = 0

    def run(self) -> None:
        for k in range(len(self.row)):
            self.row_count[self.row[k]] += self.weight[k]
            self.row_sum[self.row[k]] += self.weight[k] * self.size[k]
        self.balance_rows()
        for _ in range(MOST_SWEEPS):
            self.balance_columns()
            if self.balance_rows() <= SETTLED:
                break

    def balance_columns(self) -> None:
        for j in range(len(self.column_exponent)):
            total, count = 0.0, 0.0
            for k in range(self.start[j], self.start[j + 1]):
                total += self.weight[k] * (self.size[k] + self.row_exponent[self.row[k]])
                count += self.weight[k]
            exponent = self.column_exponent[j] = -total / max(count, 1.0)
            for k in range(self.start[j], self.start[j + 1]):
                self.row_sum[self.row[k]] += self.weight[k] * (self.size[k] + exponent)

    def balance_rows(self) -> float:
        """Return the largest change."""
        change = 0.0
        for i in range(len(self.row_sum)):
            exponent = -self.row_sum[i] / max(self.row_count[i], 1.0)
            change = max(change, abs(exponent - self.row_exponent[i]))
            self.row_exponent[i], self.row_sum[i] = exponent, 0.0
        return change

    def scaled(self, value: Reals, row_factor: Reals, column_factor: Reals) -> Reals:
        out = reals(len(value))
        for j in range(len(column_factor)):
            for k in range(self.start[j], self.start[j + 1]):
                out[k] = value[k] * row_factor[self.row[k]] * column_factor[j]
        return out
