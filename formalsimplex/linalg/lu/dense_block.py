"""The last stage of elimination: once the nucleus has filled in, a full block with partial pivoting."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.kernels import add_multiple
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.linalg.lu.storage import Lines, Pivots

ENTRIES_A_VISIT = 8  # A vector instruction serves this many entries for the time of one sparse visit.


def eliminate_dense_block(columns: Lines, pivots: Pivots) -> None:
    block = DenseBlock(columns, pivots)
    with cython.nogil:
        block.run()


class DenseBlock:
    """Eliminates a full block. `table` holds its columns, the shortest first. `done` rows have had their pivots."""

    def __init__(self, columns: Lines, pivots: Pivots) -> None:
        self.pivots = pivots
        self.row = np.flatnonzero(np.less(pivots.step_of_row, 0)).astype(np.int32)
        left = np.flatnonzero(np.less(pivots.step_of_column, 0)).astype(np.int32)
        self.column = left[np.subtract(columns.end, columns.start)[left].argsort(kind="stable")]
        self.height, self.done = len(self.row), 0
        self.table = zero_reals(self.height * len(self.column))
        self.load(columns)

    def load(self, columns: Lines) -> None:
        position = zero_ints(len(self.pivots.step_of_row))
        for i in range(self.height):
            position[self.row[i]] = i
        for j in range(len(self.column)):
            for k in range(columns.start[self.column[j]], columns.end[self.column[j]]):
                self.table[j * self.height + position[columns.index[k]]] = columns.value[k]

    def run(self) -> None:
        self.pivots.lower.reserve(len(self.table))
        self.pivots.upper.reserve(len(self.table))
        self.pivots.work += len(self.table)
        for j in range(len(self.column)):
            i = self.largest_in(j)
            if i >= 0:
                self.raise_row(i, j)
                self.eliminate(j)
                self.done += 1

    def largest_in(self, j: int) -> int:
        best, largest = -1, self.pivots.min_pivot
        for i in range(self.done, self.height):
            if abs(self.table[j * self.height + i]) > largest:
                best, largest = i, abs(self.table[j * self.height + i])
        return best

    def raise_row(self, i: int, first_column: int) -> None:
        self.row[i], self.row[self.done] = self.row[self.done], self.row[i]
        for j in range(first_column, len(self.column)):
            low, high = j * self.height + i, j * self.height + self.done
            self.table[low], self.table[high] = self.table[high], self.table[low]

    def eliminate(self, j: int) -> None:
        top, below = j * self.height + self.done, self.height - self.done - 1
        self.pivots.add(self.row[self.done], self.column[j], self.table[top])
        inverse = 1.0 / self.table[top]
        for i in range(1, below + 1):
            if abs(self.table[top + i]) > NEGLIGIBLE:
                self.pivots.lower.add(self.row[self.done + i], self.column[j], self.table[top + i] * inverse)
        for later in range(j + 1, len(self.column)):
            at = later * self.height + self.done
            if abs(self.table[at]) > NEGLIGIBLE:
                self.pivots.upper.add(self.row[self.done], self.column[later], self.table[at])
                add_multiple(self.table, at + 1, top + 1, -self.table[at] * inverse, below)
                self.pivots.work += below // ENTRIES_A_VISIT
