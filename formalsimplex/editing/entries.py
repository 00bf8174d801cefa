"""The matrix of a model that is being edited. Edits wait in a list, and the next solve merges them all at once."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.editing.lines import Positions, positions_among
from formalsimplex.editing.merge import Merge
from formalsimplex.editing.numbers import Numbers
from formalsimplex.matrix import Matrix

if TYPE_CHECKING:
    from fractions import Fraction

_NO_EDITS = (np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0))


class EditedEntries:
    """`matrix` is as it was at the last merge, when its lines had the serials `rows` and `columns`."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, self.rows, self.columns = matrix, np.arange(matrix.shape[0]), np.arange(matrix.shape[1])
        self.exact: dict[tuple[int, int], Fraction] = {}
        self.is_current = True
        self._waiting: list[tuple[Positions, Positions, Reals]] = []

    def assign(self, rows: Positions, columns: Positions, numbers: Numbers) -> None:
        """The lines are given by their serials."""
        values = np.empty(len(rows))
        values[:] = numbers.floats
        self._waiting.append((rows, columns, values))
        self.is_current = False
        if self.exact or numbers.exact:
            for k, place in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
                self.exact.pop(place, None)
                if k in numbers.exact:
                    self.exact[place] = numbers.exact[k]

    def merged(self, rows: Positions, columns: Positions) -> Matrix:
        """The matrix of the lines that now have these serials."""
        if not self.is_current:
            edits = (
                self._waiting[0]
                if len(self._waiting) == 1
                else map(np.concatenate, zip(_NO_EDITS, *self._waiting, strict=True))
            )
            matrix = self._with_edits(rows, columns, *edits)
            self.matrix, self.rows, self.columns, self._waiting, self.is_current = matrix, rows, columns, [], True
        return self.matrix

    def _with_edits(
        self, rows: Positions, columns: Positions, at_rows: Positions, at_columns: Positions, values: Reals
    ) -> Matrix:
        shape, i, j = (len(rows), len(columns)), _positions(rows, at_rows), _positions(columns, at_columns)
        if not (_is_whole(rows) and _is_whole(columns)):
            is_alive = (i >= 0) & (j >= 0)
            i, j, values = i[is_alive], j[is_alive], values[is_alive]
        room = len(self.matrix.value) + len(values)
        start, row, value = np.empty(shape[1] + 1, np.int32), np.empty(room, np.int32), np.empty(room)
        merge = Merge(self.matrix, _positions(rows, self.rows), shape, i, j, values)
        count = merge.run(former_positions(self.columns, columns), start, row, value)
        return Matrix(shape, start, row[:count], value[:count])


def former_positions(former: Positions, serials: Positions) -> Ints:
    """Of each line when the serials were `former`, or -1 if it is new."""
    if _is_whole(former):
        positions = serials.astype(np.int32)
        positions[serials.searchsorted(len(former)) :] = -1
        return positions
    return positions_among(former, serials).astype(np.int32)


def _positions(serials: Positions, wanted: Positions) -> Ints:
    if _is_whole(serials) and wanted.max(initial=-1) < len(serials):
        return wanted.astype(np.int32)
    return positions_among(serials, wanted).astype(np.int32)


def _is_whole(serials: Positions) -> bool:
    """Whether each serial is its own position."""
    return not len(serials) or serials.item(-1) == len(serials) - 1
