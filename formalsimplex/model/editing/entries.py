"""The matrix of a model that is being edited. Edits wait in a list, and the next solve merges them all at once."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.base.arrays import Longs, Reals
from formalsimplex.base.scans import positions_among
from formalsimplex.model.editing.merge import Merge
from formalsimplex.model.editing.numbers import Numbers
from formalsimplex.model.matrix import Matrix

if TYPE_CHECKING:
    from fractions import Fraction

_NO_EDITS = (np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


class EditedEntries:
    """A matrix with pending edits. `matrix` is as last merged, when its lines had the serials `rows` and `columns`."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, (self.rows, self.columns) = matrix, (np.arange(size, dtype=np.int64) for size in matrix.shape)
        self.exact: dict[tuple[int, int], Fraction] = {}
        self.is_current = True
        self._waiting: list[tuple[Longs, Longs, Reals]] = []

    def assign(self, rows: Longs, columns: Longs, numbers: Numbers) -> None:
        """Queue new values for these entries, whose rows and columns are given by their serials."""
        values = np.empty(len(rows))
        values[:] = numbers.floats
        self._waiting.append((rows, columns, values))
        self.is_current = False
        if self.exact or numbers.exact:
            for k, place in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
                self.exact.pop(place, None)
                if k in numbers.exact:
                    self.exact[place] = numbers.exact[k]

    def merged(self, rows: Longs, columns: Longs) -> Matrix:
        """The matrix of the lines that now have these serials."""
        if not self.is_current:
            waiting = self._waiting
            edits = waiting[0] if len(waiting) == 1 else map(np.concatenate, zip(_NO_EDITS, *waiting, strict=True))
            matrix = self._with_edits(rows, columns, *edits)
            self.matrix, self.rows, self.columns, self._waiting, self.is_current = matrix, rows, columns, [], True
        return self.matrix

    def _with_edits(self, rows: Longs, columns: Longs, at_rows: Longs, at_columns: Longs, values: Reals) -> Matrix:
        shape, room = (len(rows), len(columns)), len(self.matrix.value) + len(values)
        edits = positions_among(rows, at_rows), positions_among(columns, at_columns), values
        start, row, value = np.empty(shape[1] + 1, np.int32), np.empty(room, np.int32), np.empty(room)
        merge = Merge(self.matrix, positions_among(rows, self.rows), shape, *edits)
        count = merge.run(positions_among(self.columns, columns), start, row, value)
        return Matrix(shape, start, row[:count], value[:count])
