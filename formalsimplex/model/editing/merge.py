"""Apply a batch of edits to a sparse matrix in one pass."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import GivenInts, GivenReals, Ints, Reals
    from formalsimplex.base.workspace import spare_ints, zero_ints


class Merge:
    """Merges a batch of edits into a sparse matrix.

    `new_row_of` gives each old row's new position, or -1. The edits are in new positions too, and the last one wins.
    """

    def __init__(
        self,
        old: Matrix,
        new_row_of: GivenInts,
        shape: tuple[int, int],
        rows: GivenInts,
        columns: GivenInts,
        values: GivenReals,
    ) -> None:
        self.old_start, self.old_row, self.old_value, self.new_row_of = old.start, old.row, old.value, new_row_of
        self.rows, self.columns, self.values = rows, columns, values
        alive, count = spare_ints(len(self.values) + 1), 0
        for k in range(len(self.values)):
            alive[count] = k
            count += 1 if min(self.rows[k], self.columns[k]) >= 0 else 0
        self.order = _sorted_by(self.columns, shape[1], _sorted_by(self.rows, shape[0], alive[:count]))

    def run(self, index_map: GivenInts, start: Ints, row: Ints, value: Reals) -> int:
        """Fill the arrays of the new matrix, and return its number of entries.

        `index_map` gives each column's former position, or -1.
        """
        self.start, self.row, self.value, self.count, edit = start, row, value, 0, 0
        for j in range(len(index_map)):
            self.start[j] = self.count
            k = end = 0
            if index_map[j] >= 0:
                k, end = self.old_start[index_map[j]], self.old_start[index_map[j] + 1]
            while edit < len(self.order) and self.columns[self.order[edit]] == j:
                k = self.copy_above(k, end, self.rows[self.order[edit]])
                if self.count > self.start[j] and self.row[self.count - 1] == self.rows[self.order[edit]]:
                    self.count -= 1
                self.put(self.rows[self.order[edit]], self.values[self.order[edit]])
                edit += 1
            self.copy_above(k, end, 2**31 - 1)
        self.start[len(index_map)] = self.count
        return self.count

    def copy_above(self, k: int, end: int, row: int) -> int:
        """Copy the old entries from k on, down to and including this row. Return where to go on."""
        while k < end and self.new_row_of[self.old_row[k]] <= row:
            if self.new_row_of[self.old_row[k]] >= 0:
                self.put(self.new_row_of[self.old_row[k]], self.old_value[k])
            k += 1
        return k

    def put(self, row: int, value: float) -> None:
        if value != 0.0:
            self.row[self.count], self.value[self.count] = row, value
            self.count += 1


def _sorted_by(key: GivenInts, keys: int, order: Ints) -> Ints:
    """A stable counting sort."""
    first, result = zero_ints(keys + 1), spare_ints(len(order))
    for k in range(len(order)):
        first[key[order[k]] + 1] += 1
    for k in range(keys):
        first[k + 1] += first[k]
    for k in range(len(order)):
        result[first[key[order[k]]]] = order[k]
        first[key[order[k]]] += 1
    return result
