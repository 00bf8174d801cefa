"""Growing containers for sparse matrices that change: a list of entries, and the same entries line by line."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
from formalsimplex.base.tolerances import SINGULAR
from formalsimplex.base.workspace import grown

if not cython.compiled:
    from formalsimplex.base.arrays import Ints
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_ints, zero_reals

USUAL_LINE = 16  # The first room in a pool, for each line. Most never grow, and what is not used is never touched.
SPARE = 4  # The room that a line gets for new entries before it has to move.
LONG_LINE = 8  # Entries. From here on a loop over one line makes up for its mispredicted end.
SEARCH_BLOCK = 32
MAX_ENTRIES = 2**31 - 1  # Positions are 32-bit integers.


def _capacity_for(entries: int) -> int:
    if entries > MAX_ENTRIES:
        raise MemoryError("the factors of the basis have too many entries")
    return min(2 * entries, MAX_ENTRIES)


class Triplets:
    """Entries (row, column, value) in the order of their arrival."""

    def __init__(self, capacity: int) -> None:
        self.count = 0
        self.row, self.column, self.value = spare_ints(capacity), spare_ints(capacity), spare_reals(capacity)

    def reserve(self, more: int) -> None:
        """Make room for `more` calls of `add`."""
        if self.count + more > len(self.row):
            with cython.gil:
                self.grow(self.count + more)

    def grow(self, entries: int) -> None:
        capacity = _capacity_for(entries)
        self.value, self.column = grown(self.value, capacity), grown(self.column, capacity)
        self.row = grown(self.row, capacity)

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
        self.start, self.end, self.limit = zero_ints(lines), zero_ints(lines), zero_ints(lines)
        self.index, self.value = spare_ints(capacity), spare_reals(capacity)
        self.used = 0

    def open(self, line: int, room: int) -> None:
        """Start `line` anew, empty, at the end of the pool."""
        self.reserve(room)
        self.start[line] = self.end[line] = self.used
        self.used += room
        self.limit[line] = self.used

    def reserve(self, more: int) -> None:
        if self.used + more > len(self.index):
            with cython.gil:
                self.grow(self.used + more)

    def grow(self, entries: int) -> None:
        self.value = grown(self.value, _capacity_for(entries))
        self.index = grown(self.index, _capacity_for(entries))

    def lay_out(self, lines: int, line_of: Ints, count: int, spare: int) -> None:
        """Empty the first `lines` lines, with room for `count` entries in the lines `line_of`, and `spare` more."""
        for line in range(lines):
            self.limit[line] = 0
        for k in range(count):
            self.limit[line_of[k]] += 1
        used = 0
        for line in range(lines):
            self.start[line] = self.end[line] = used
            used += self.limit[line] + spare
            self.limit[line] = used
        self.used = 0
        self.reserve(used)
        self.used = used

    def fill(self, lines: int, line_of: Ints, index_of: Ints, entries: Triplets, spare: int) -> None:
        """Hold just `entries`. `line_of` and `index_of` are its rows and columns, in either order."""
        self.lay_out(lines, line_of, entries.count, spare)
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

    def find(self, line: int, index: int) -> int:
        """Return the position of the entry at `index`, which must be there. A long line is searched block by block."""
        k = self.start[line]
        while k + SEARCH_BLOCK < self.end[line] and not self.is_in_block(k, index):
            k += SEARCH_BLOCK
        while self.index[k] != index:
            k += 1
        return int(k)

    def is_in_block(self, first: int, index: int) -> bool:
        """With no branch in its loop, this compiles to a few vector instructions."""
        hits = 0
        for k in range(first, first + SEARCH_BLOCK):
            hits += 1 if self.index[k] == index else 0
        return hits > 0

    def remove(self, line: int, index: int) -> float:
        """Take out the entry at `index`, which must be there, and return its value."""
        k, last = self.find(line, index), self.end[line] - 1
        value = self.value[k]
        self.index[k], self.value[k], self.end[line] = self.index[last], self.value[last], last
        return float(value)


class Triangle:
    """The lines of a triangular factor. Those that were laid stand in order, with no gaps, in the first `laid` places.

    `owner` gives the line of each such entry, so one loop with no branch in it can apply them all. A line that grows
    moves on and leaves these entries as they are. The lines from `long_from` on are long enough for a loop each.
    """

    def __init__(self, lines: int, capacity: int) -> None:
        self.lines = Lines(lines, capacity)
        self.owner, self.first_start = spare_ints(capacity), zero_ints(lines + 1)
        self.laid = self.laid_lines = self.long_from = 0

    def lay(self, count: int, line_of: Ints, index_of: Ints, entries: Triplets) -> None:
        self.lines.lay_out(count, line_of, entries.count, 0)
        self.reserve_owners()
        for k in range(entries.count):
            self.owner[self.lines.end[line_of[k]]] = line_of[k]
            self.lines.put(line_of[k], index_of[k], entries.value[k])
        for line in range(count):
            self.first_start[line + 1] = self.lines.end[line]
        self.laid, self.laid_lines = self.lines.used, count
        self.long_from = self.find_long_lines()

    def find_long_lines(self) -> int:
        """Return the line from which on a loop for each line gains most over the one flat loop."""
        best, best_gain = self.laid_lines, 0
        for line in range(self.laid_lines - 1, -1, -1):
            gain = self.laid - self.first_start[line] - LONG_LINE * (self.laid_lines - line)
            if gain > best_gain:
                best, best_gain = line, gain
        return best

    def reserve_owners(self) -> None:
        if len(self.owner) < self.lines.used:
            with cython.gil:
                self.grow_owners()

    def grow_owners(self) -> None:
        self.owner = grown(self.owner, len(self.lines.index))

    def lay_line(self, line: int, room: int) -> None:
        """Open the next line, for exactly `room` entries. No line may have moved."""
        self.lines.open(line, room)
        self.laid = self.first_start[line + 1] = self.lines.used
        self.laid_lines = line + 1

    def empty(self, line: int) -> None:
        self.lines.end[line] = self.lines.start[line]
        if line < self.laid_lines:
            for k in range(self.first_start[line], self.first_start[line + 1]):
                self.lines.value[k] = 0.0


class Pivots:
    """What Gaussian elimination leaves behind. A row or column that has had no pivot has the step -1.

    `lower` holds the multipliers and `upper` the rest of the pivot rows, both by the matrix's own rows and columns.
    `work` counts the entries that were visited, as a measure of time that is the same in every run.
    """

    def __init__(self, rows: int, columns: int) -> None:
        self.step_of_row, self.step_of_column, self.value = zero_ints(rows), zero_ints(columns), zero_reals(rows)
        self.lower, self.upper = Triplets(USUAL_LINE * rows), Triplets(USUAL_LINE * rows)
        self.min_pivot = SINGULAR  # A column whose entries are all this small depends on the others.
        self.clear()

    def clear(self) -> None:
        self.count = self.work = self.lower.count = self.upper.count = 0
        self.step_of_row[:] = -1
        self.step_of_column[:] = -1

    def add(self, row: int, column: int, value: float) -> None:
        self.step_of_row[row] = self.step_of_column[column] = self.count
        self.value[self.count] = value
        self.count += 1
