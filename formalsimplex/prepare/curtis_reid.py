"""Curtis-Reid scaling: row and column exponents that bring a matrix's entries near 1, in the least-squares sense.

Each sweep gives every column, then every row, the exponent that makes the mean logarithm of its entries 0.

A. R. Curtis and J. K. Reid, "On the automatic scaling of matrices for Gaussian elimination", Journal of the Institute
of Mathematics and its Applications 10 (1972), 118-124.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import STRAY_ENTRY
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from builtins import round as rint
    from math import exp2, log2

    from formalsimplex.base.arrays import GivenInts, GivenReals, Reals
    from formalsimplex.base.workspace import filled_reals, spare_reals, zero_reals

# A matrix with this share of ones, and no entry beyond this factor of 1, is left alone. Its lines are in the same
# units already, and scaling them would only distort the edge weights.
UNIT_SHARE, UNIT_RANGE = 0.8, 4.0
MAX_SWEEPS = 8
SETTLED = 0.25  # Exponents are rounded in the end, so a sweep that moves none by more than this is the last.
LARGEST_EXPONENT = 200.0  # Products of a few such factors stay within the range of doubles.


class CurtisReid:
    """Computes the scaling exponents. `size` is each entry's logarithm.

    The logarithms are summed along each line once, so a sweep reads only where the entries are. A stray entry, likely
    round-off, is moved to a spare last row, whose exponent stays 0.
    """

    def __init__(self, matrix: Matrix) -> None:
        self.start, self.row, self.value = matrix.start, matrix.row, matrix.value
        rows, columns = matrix.shape
        self.row_exponent, self.column_exponent = zero_reals(rows + 1), zero_reals(columns)

    def run(self) -> None:
        if self.has_unit_entries():
            return
        sizes = np.abs(self.value)
        self.size = np.log2(sizes, out=sizes)
        if sizes.min() < sizes.max() + log2(STRAY_ENTRY):
            self.move_strays()
        self.sum_sizes()
        self.balance_rows()
        for _ in range(MAX_SWEEPS):
            self.balance_columns()
            if self.balance_rows() <= SETTLED:
                break

    def has_unit_entries(self) -> bool:
        units = 0
        for k in range(len(self.value)):
            if abs(self.value[k]) == 1.0:
                units += 1
            elif not 1.0 / UNIT_RANGE <= abs(self.value[k]) <= UNIT_RANGE:
                return False
        return units >= UNIT_SHARE * len(self.value)

    def move_strays(self) -> None:
        gap, row_top, row = log2(STRAY_ENTRY), filled_reals(len(self.row_exponent), -inf), np.array(self.row)
        for k in range(len(row)):
            row_top[row[k]] = max(row_top[row[k]], self.size[k])
        for j in range(len(self.column_exponent)):
            top = -inf
            for k in range(self.start[j], self.start[j + 1]):
                top = max(top, self.size[k])
            for k in range(self.start[j], self.start[j + 1]):
                if self.size[k] < min(top, row_top[row[k]]) + gap:
                    row[k] = len(row_top) - 1
        self.row = row

    def sum_sizes(self) -> None:
        spare, columns = len(self.row_exponent) - 1, len(self.column_exponent)
        self.row_size, self.row_count, self.row_sum = (
            zero_reals(spare + 1),
            zero_reals(spare + 1),
            zero_reals(spare + 1),
        )
        self.column_size, self.column_count = spare_reals(columns), spare_reals(columns)
        for j in range(columns):
            total, count = 0.0, 0.0
            for k in range(self.start[j], self.start[j + 1]):
                if self.row[k] != spare:
                    self.row_size[self.row[k]] += self.size[k]
                    self.row_count[self.row[k]] += 1.0
                    total += self.size[k]
                    count += 1.0
            self.column_size[j], self.column_count[j] = total, max(count, 1.0)

    def balance_columns(self) -> None:
        """Set each column's exponent, and add it to the `row_sum` of its rows."""
        for j in range(len(self.column_exponent)):
            total = self.column_size[j]
            for k in range(self.start[j], self.start[j + 1]):
                total += self.row_exponent[self.row[k]]
            exponent = self.column_exponent[j] = -total / self.column_count[j]
            for k in range(self.start[j], self.start[j + 1]):
                self.row_sum[self.row[k]] += exponent

    def balance_rows(self) -> float:
        """Set each row's exponent from `row_sum`, and return the largest change."""
        change = 0.0
        for i in range(len(self.row_sum) - 1):
            exponent = -(self.row_size[i] + self.row_sum[i]) / max(self.row_count[i], 1.0)
            change = max(change, abs(exponent - self.row_exponent[i]))
            self.row_exponent[i], self.row_sum[i] = exponent, 0.0
        return change

    def factors(self) -> Reals:
        """The scale factor of each of the n + m variables: its own value over its scaled one."""
        n = len(self.column_exponent)
        factors = np.empty(n + len(self.row_exponent) - 1)
        factor = factors
        for k in range(len(factor)):
            factor[k] = power_of_two(self.column_exponent[k] if k < n else -self.row_exponent[k - n])
        return factors


def power_of_two(exponent: float) -> float:
    return 1.0 if exponent == 0.0 else exp2(rint(max(min(exponent, LARGEST_EXPONENT), -LARGEST_EXPONENT)))


def extended_factors(matrix: Matrix, old_factors: GivenReals, index_map: GivenInts) -> Reals:
    """The scale factors after rows or columns were added.

    Old lines keep their factors. Each new column, then each new row, gets one sweep against those that are known.
    """
    factors, n = np.empty(len(index_map)), matrix.shape[1]
    factor, start, row, value = factors, matrix.start, matrix.row, matrix.value
    total, count, new_rows = zero_reals(len(index_map)), zero_reals(len(index_map)), 0
    for v in range(len(index_map)):
        factor[v] = old_factors[index_map[v]] if index_map[v] >= 0 else 1.0
        new_rows += 1 if v >= n and index_map[v] < 0 else 0
    for j in range(n):
        for k in range(start[j], start[j + 1] if index_map[j] < 0 else 0):
            if index_map[n + row[k]] >= 0:
                total[j] -= log2(abs(value[k])) - log2(factor[n + row[k]])
                count[j] += 1.0
        factor[j] *= power_of_two(total[j] / max(count[j], 1.0))
        for k in range(start[j], start[j + 1] if new_rows else 0):
            if index_map[n + row[k]] < 0:
                total[n + row[k]] += log2(abs(value[k])) + log2(factor[j])
                count[n + row[k]] += 1.0
    for v in range(n, len(index_map)):
        factor[v] *= power_of_two(total[v] / max(count[v], 1.0))
    return factors


def scaled_matrix(matrix: Matrix, factors: GivenReals) -> Matrix:
    scaled, n = np.empty(len(matrix.value)), matrix.shape[1]
    out, start, row, value, inverse = scaled, matrix.start, matrix.row, matrix.value, zero_reals(len(factors) - n)
    for i in range(len(inverse)):
        inverse[i] = 1.0 / factors[n + i]
    for j in range(n):
        for k in range(start[j], start[j + 1]):
            out[k] = value[k] * inverse[row[k]] * factors[j]
    return Matrix(matrix.shape, matrix.start, matrix.row, scaled)
