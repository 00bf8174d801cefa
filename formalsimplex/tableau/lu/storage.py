"""Growing containers for sparse matrices that change: a list of entries, and the same entries line by line."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import ints, reals

if not cython.compiled:
    from formalsimplex.arrays import Ints

SPARE = 4  # The room that a line gets for new entries before it has to move.


class Entries:
    """Entries (row, column, value) in the order of their arrival."""

    def __init__(self, capacity: int) -> None:
        self.count = 0
        self.row, self.column, self.value = ints(capacity + 1), ints(capacity + 1), reals(capacity + 1)

    def reserve(self, more: int) -> None:
        """Make room for `more` calls of `add`."""
        if self.count + more > len(self.row):
            capacity = 2 * (self.count + more)
            self.row, self.column = np.resize(self.row, capacity), np.resize(self.column, capacity)
            self.value = np.resize(self.value, capacity)

    def add(self, row: int, column: int, value: float) -> None:
        self.row[self.count], self.column[self.count], self.value[self.count] = row, column, value
        self.count += 1

    def renumber(self, new_row: Ints, new_column: Ints) -> None:
        for k in range(self.count):
            self.row[k], self.column[k] = new_row[self.row[k]], new_column[self.column[k]]


class Lines:
    """The rows or the columns of a matrix. Line i holds `index[k]` and `value[k]` for k from `start[i]` to `end[i]`.

    A line may grow up to `limit[i]`. After that it moves to the end of the pool, with twice the room.
    """

    def __init__(self, lines: int, capacity: int) -> None:
        self.start, self.end, self.limit = ints(lines), ints(lines), ints(lines)
        self.index, self.value = ints(capacity + 1), reals(capacity + 1)
        self.used = 0

    def open(self, line: int, room: int) -> None:
        """Start `line` anew, empty, at the end of the pool."""
        self.reserve(room)
        self.start[line] = self.end[line] = self.used
        self.used += room
        self.limit[line] = self.used

    def reserve(self, more: int) -> None:
        if self.used + more > len(self.index):
            self.index = np.resize(self.index, 2 * (self.used + more))
            self.value = np.resize(self.value, 2 * (self.used + more))

    def lay_out(self, lines: int, spare: int) -> None:
        """Start the first `lines` lines anew, each with room for the count that stands in `limit` and `spare` more."""
        used = 0
        for line in range(lines):
            self.start[line] = self.end[line] = used
            used += self.limit[line] + spare
            self.limit[line] = used
        self.used = 0
        self.reserve(used)
        self.used = used

    def fill(self, lines: int, line_of: Ints, index_of: Ints, entries: Entries, spare: int) -> None:
        """Hold just `entries`. `line_of` and `index_of` are its rows and columns, in either order."""
        for line in range(lines):
            self.limit[line] = 0
        for k in range(entries.count):
            self.limit[line_of[k]] += 1
        self.lay_out(lines, spare)
        for k in range(entries.count):
            self.put(line_of[k], index_of[k], entries.value[k])

    def put(self, line: int, index: int, value: float) -> None:
        """Add an entry to a line that is known to have room."""
        k = self.end[line]
        self.index[k], self.value[k], self.end[line] = index, value, k + 1

    def push(self, line: int, index: int, value: float) -> None:
        if self.end[line] == self.limit[line]:
            self.move(line, self.end[line] - self.start[line] + SPARE)
        self.put(line, index, value)

    def move(self, line: int, more: int) -> None:
        """Give `line` room for `more` new entries at the end of the pool."""
        first, last = self.start[line], self.end[line]
        self.open(line, last - first + more)
        for k in range(first, last):
            self.put(line, self.index[k], self.value[k])

    def remove(self, line: int, index: int) -> float:
        """Take out the entry at `index`, which must be there, and return its value."""
        k, last = self.start[line], self.end[line] - 1
        while self.index[k] != index:
            k += 1
        value = self.value[k]
        self.index[k], self.value[k], self.end[line] = self.index[last], self.value[last], last
        return float(value)


class Pivots:
    """What Gaussian elimination leaves behind. A row or column that has had no pivot has the step -1.

    `lower` holds the multipliers and `upper` the rest of the pivot rows, both by the matrix's own rows and columns.
    `work` counts the entries that were visited, as a measure of time that is the same in every run.
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.step_of_row, self.step_of_column, self.value = ints(rows), ints(columns), reals(rows)
        self.lower, self.upper = Entries(2 * rows), Entries(4 * rows)
        self.clear()

    def clear(self) -> None:
        self.count = self.work = self.lower.count = self.upper.count = 0
        self.step_of_row[:] = -1
        self.step_of_column[:] = -1

    def add(self, row: int, column: int, value: float) -> None:
        self.step_of_row[row] = self.step_of_column[column] = self.count
        self.value[self.count] = value
        self.count += 1
