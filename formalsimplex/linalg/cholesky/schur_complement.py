"""The matrix that is factorised: a diagonal, plus a few entries, plus `F W F'` for a diagonal W.

That is what is left of `[-H M'; M E]` when most columns of M, those of F, are eliminated first. It is never formed
apart: each supernode adds up its own part. Rows are numbered as the columns of the factor are.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import GivenReals, Ints, Reals
    from formalsimplex.base.kernels import prefetch_entry
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_ints, zero_reals

AHEAD = 12  # Entries. Their columns lie all over memory, so each is prefetched this far ahead.


class SchurComplement:
    """Adds up columns of the matrix. `by_rows` is F' and `direct` holds the lower triangle's own entries.

    Set `diagonal` and `weight`, which is W, before use. Entry k of `by_rows` stands at `in_column[k]` in F's columns.
    Those have their rows in rising order, so from there on a column counts for the lower triangle.
    """

    def __init__(self, by_rows: Matrix, direct: Matrix) -> None:
        columns, self.size = by_rows.shape
        self.row_start, self.column = by_rows.start, by_rows.row
        self.direct_start, self.direct_row, self.direct_value = direct.start, direct.row, direct.value
        self.start = np.concatenate(([0], np.bincount(by_rows.row, minlength=columns).cumsum())).astype(np.int32)
        self.row, self.in_column = spare_ints(len(self.column)), spare_ints(len(self.column))
        self.value = spare_reals(len(self.column))
        self.load(by_rows.value)
        self.diagonal, self.weight = zero_reals(self.size), zero_reals(columns)

    def load(self, value: GivenReals) -> None:
        filled = zero_ints(len(self.start))
        for i in range(self.size):
            for k in range(self.row_start[i], self.row_start[i + 1]):
                at = self.in_column[k] = self.start[self.column[k]] + filled[self.column[k]]
                self.row[at], self.value[at] = i, value[k]
                filled[self.column[k]] += 1

    def add_column(self, i: int, table: Reals, first: int, width: int, place: Ints) -> None:
        """Add column i from its diagonal down, with row r at `table[first + place[r] * width]`."""
        table[first + place[i] * width] += self.diagonal[i]
        for k in range(self.direct_start[i], self.direct_start[i + 1]):
            table[first + place[self.direct_row[k]] * width] += self.direct_value[k]
        for k in range(self.row_start[i], self.row_start[i + 1]):
            later = min(k + AHEAD, len(self.column) - 1)
            prefetch_entry(self.row, self.value, self.in_column[later])
            prefetch_entry(self.start, self.weight, self.column[later])
            factor = self.weight[self.column[k]] * self.value[self.in_column[k]]
            for at in range(self.in_column[k], self.start[self.column[k] + 1]):
                table[first + place[self.row[at]] * width] += factor * self.value[at]

    def condense(self, f: Reals, out: Reals) -> None:
        """`out += F W f`."""
        for j in range(len(self.weight)):
            factor = self.weight[j] * f[j]
            for k in range(self.start[j], self.start[j + 1]):
                out[self.row[k]] += factor * self.value[k]

    def expand(self, y: Reals, f: Reals, out: Reals) -> None:
        """`out = W (F' y - f)`."""
        for j in range(len(self.weight)):
            total = -f[j]
            for k in range(self.start[j], self.start[j + 1]):
                total += self.value[k] * y[self.row[k]]
            out[j] = self.weight[j] * total
