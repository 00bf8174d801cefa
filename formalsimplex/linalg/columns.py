"""The matrix `[A, -I]`: a column for each variable, the logicals included."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import GivenInts, GivenReals
    from formalsimplex.base.workspace import spare_ints, spare_reals


class AllColumns:
    """`rows` and `columns` are the shape of A. Variable v has `value[k]` in `row[k]`, for k from `start[v]` on."""

    def __init__(self, matrix: Matrix) -> None:
        self.rows, self.columns = matrix.shape
        self.load(matrix.start, matrix.row, matrix.value)

    def load(self, start: GivenInts, row: GivenInts, value: GivenReals) -> None:
        entries = len(value)
        self.start = spare_ints(self.columns + self.rows + 1)
        self.row, self.value = spare_ints(entries + self.rows), spare_reals(entries + self.rows)
        for j in range(self.columns + 1):
            self.start[j] = start[j]
        for k in range(entries):
            self.row[k], self.value[k] = row[k], value[k]
        for i in range(self.rows):
            self.start[self.columns + i + 1] = entries + i + 1
            self.row[entries + i], self.value[entries + i] = i, -1.0
