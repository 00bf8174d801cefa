"""Solve with a small block of integers through its adjugate, the inverse times the determinant.

Gauss-Jordan elimination finds it without fractions, since each step divides exactly by the pivot before it.
E. H. Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination", Mathematics of Computation
22 (1968), 565-578.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from formalsimplex.exact.lu.blocks import SingularBasis
from formalsimplex.exact.ratios import Line
from formalsimplex.exact.work import WorkMeter, product_work


class AdjugateSolver:
    def __init__(self, rows: Sequence[Line], meter: WorkMeter) -> None:
        size, previous = len(rows), 1
        table = [
            [row.get(j, 0) for j in range(size)] + [int(i == j) for j in range(size)] for i, row in enumerate(rows)
        ]
        for k in range(size):  # Each step drops the table's first column, which it has cleared.
            found = next((i for i in range(k, size) if table[i][0]), None)
            if found is None:
                raise SingularBasis
            table[k], table[found] = table[found], table[k]
            pivot, *rest = table[k]
            meter.spend(2 * size * (1 + len(rest)) * product_work(pivot.bit_length(), pivot.bit_length()))
            table = [
                rest if i == k else [(pivot * a - first * b) // previous for a, b in zip(others, rest, strict=True)]
                for i, (first, *others) in enumerate(table)
            ]
            previous = pivot
        if previous < 0:
            table = [[-entry for entry in row] for row in table]
        self._adjugates = table, list(zip(*table, strict=True))
        self._determinant, self._meter = abs(previous), meter

    def solve(self, right: list[int], transposed: bool) -> tuple[list[int], int]:
        """The solution's numerators, and their one denominator."""
        longest = max(entry.bit_length() for entry in right)
        self._meter.spend(len(right) ** 2 * product_work(longest, self._determinant.bit_length()))
        return [sum(map(mul, row, right)) for row in self._adjugates[transposed]], self._determinant
