"""The second stage of elimination: the nucleus, by Markowitz's rule with a threshold.

A pivot whose row has r entries and whose column has c can fill at most (r - 1)(c - 1) entries. Among the entries that
are at least `threshold` times the largest of their column, take one that makes this small, looking only at a few
of the shortest lines.

H. M. Markowitz, "The elimination form of the inverse and its application to linear programming", Management Science 3
(1957), 255-269. U. H. Suhl and L. M. Suhl, "Computing sparse LU factorizations for large-scale linear programming
bases", ORSA Journal on Computing 2 (1990), 325-335.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MARKOWITZ_THRESHOLD, NEGLIGIBLE
from formalsimplex.linalg.lu.storage import USUAL_LINE

if not cython.compiled:
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.linalg.lu.dense_block import eliminate_dense_block
    from formalsimplex.linalg.lu.storage import Lines, Pivots, Triplets

LINES_SEARCHED = 8  # Looking further hardly lowers the fill.
MIN_DENSE_SHARE = 0.4  # Beyond this density, vector instructions on a full block beat the bookkeeping.
ROOM_FOR_FILL = 4  # In each line, before it has to move.
DENSE_SIZE = 12  # A smaller block is not worth setting up.
LONG_ROW = 100
UNKNOWN = -1.0
NO_COST = 1e300


class ByLength:
    """Lines in doubly linked lists, one list for each length. Node `lines + n` heads the list of length n."""

    def __init__(self, lines: int, longest: int) -> None:
        self.lines = lines
        self.after, self.before = zero_ints(lines + longest + 1), zero_ints(lines + longest + 1)

    def clear(self, longest: int) -> None:
        for head in range(self.lines, self.lines + longest + 1):
            self.after[head] = self.before[head] = head

    def first(self, length: int) -> int:
        line: int = self.after[self.lines + length]
        return line

    def insert(self, line: int, length: int) -> None:
        head = self.lines + length
        first = self.after[head]
        self.after[line], self.before[line] = first, head
        self.after[head] = self.before[first] = line

    def remove(self, line: int) -> None:
        self.after[self.before[line]] = self.after[line]
        self.before[self.after[line]] = self.before[line]


class Markowitz:
    """Eliminates the nucleus. `columns` has its entries, `rows` their places, in a long row with `stale` ones."""

    def __init__(self, rows: int, columns: int, pivots: Pivots) -> None:
        self.pivots = pivots
        self.threshold = MARKOWITZ_THRESHOLD
        self.rows, self.columns = Lines(rows, USUAL_LINE * rows), Lines(columns, USUAL_LINE * rows)
        self.rows_by_length = ByLength(rows, max(rows, columns))
        self.columns_by_length = ByLength(columns, max(rows, columns))
        self.largest, self.stale = zero_reals(columns), zero_ints(rows)
        self.multiplier = zero_reals(rows)  # Nonzero just in the rows of the pivot column.
        self.seen = zero_ints(rows)  # The last update of a column that met each row.
        self.updates = self.entries = self.longest = self.best_row = self.best_column = 0
        self.best_cost = NO_COST

    def run(self, nucleus: Triplets) -> None:
        """Pivot until only negligible entries are left."""
        self.entries, self.updates = nucleus.count, 0
        if self.entries > 0:
            self.load(nucleus)
        while self.entries > 0 and self.search():
            left = len(self.multiplier) - self.pivots.count
            area = 1.0 * left * (len(self.largest) - self.pivots.count)
            if left >= DENSE_SIZE and self.entries >= MIN_DENSE_SHARE * area:
                with cython.gil:
                    eliminate_dense_block(self.columns, self.pivots)
                break
            self.eliminate(self.best_row, self.best_column)

    def load(self, nucleus: Triplets) -> None:
        rows, columns = len(self.multiplier), len(self.largest)
        self.rows.fill(rows, nucleus.row, nucleus.column, nucleus, ROOM_FOR_FILL)
        self.columns.fill(columns, nucleus.column, nucleus.row, nucleus, ROOM_FOR_FILL)
        self.longest = max(rows, columns) - self.pivots.count
        self.rows_by_length.clear(self.longest)
        self.columns_by_length.clear(self.longest)
        for i in range(rows):
            self.seen[i] = self.stale[i] = 0
            if self.pivots.step_of_row[i] < 0:
                self.rows_by_length.insert(i, self.row_length(i))
        for j in range(columns):
            self.largest[j] = UNKNOWN
            if self.pivots.step_of_column[j] < 0:
                self.columns_by_length.insert(j, self.column_length(j))

    def row_length(self, i: int) -> int:
        length: int = self.rows.end[i] - self.rows.start[i] - self.stale[i]
        return length

    def column_length(self, j: int) -> int:
        length: int = self.columns.end[j] - self.columns.start[j]
        return length

    def search(self) -> bool:
        """Leave the chosen pivot in `best_row` and `best_column`."""
        self.best_cost, searched = NO_COST, 0
        for length in range(1, self.longest + 1):
            j = self.columns_by_length.first(length)
            while j < self.columns_by_length.lines:
                self.search_column(j)
                searched += 1
                if self.is_good_enough(searched, (length - 1.0) * (length - 1.0)):
                    return True
                j = self.columns_by_length.after[j]
            i = self.rows_by_length.first(length)
            while i < self.rows_by_length.lines:
                self.search_row(i)
                searched += 1
                if self.is_good_enough(searched, (length - 1.0) * length):
                    return True
                i = self.rows_by_length.after[i]
        return self.best_cost < NO_COST

    def is_good_enough(self, searched: int, least_possible: float) -> bool:
        return self.best_cost <= least_possible or (searched >= LINES_SEARCHED and self.best_cost < NO_COST)

    def min_pivot(self, j: int) -> float:
        if self.largest[j] == UNKNOWN:
            largest = 0.0
            for k in range(self.columns.start[j], self.columns.end[j]):
                largest = max(largest, abs(self.columns.value[k]))
            self.largest[j] = largest
        return max(self.threshold * float(self.largest[j]), self.pivots.min_pivot)

    def search_column(self, j: int) -> None:
        least, others = self.min_pivot(j), self.column_length(j) - 1.0
        for k in range(self.columns.start[j], self.columns.end[j]):
            cost = others * (self.row_length(self.columns.index[k]) - 1)
            if cost < self.best_cost and abs(self.columns.value[k]) >= least:
                self.best_cost, self.best_row, self.best_column = cost, self.columns.index[k], j

    def search_row(self, i: int) -> None:
        self.drop_stale(i)
        others = self.row_length(i) - 1.0
        for at in range(self.rows.start[i], self.rows.end[i]):
            j = self.rows.index[at]
            cost = others * (self.column_length(j) - 1)
            if cost < self.best_cost and abs(self.columns.value[self.columns.find(j, i)]) >= self.min_pivot(j):
                self.best_cost, self.best_row, self.best_column = cost, i, j

    def eliminate(self, row: int, column: int) -> None:
        self.drop_stale(row)
        self.rows_by_length.remove(row)
        self.columns_by_length.remove(column)
        self.entries -= self.row_length(row) + self.column_length(column) - 1
        self.rows.remove(row, column)
        pivot = self.columns.remove(column, row)
        self.pivots.add(row, column, pivot)
        first = self.pivots.lower.count
        self.take_multipliers(column, pivot)
        self.pivots.upper.reserve(self.row_length(row))
        for at in range(self.row_length(row)):
            j = self.rows.index[self.rows.start[row] + at]
            entry = self.columns.remove(j, row)
            self.pivots.upper.add(row, j, entry)
            if self.pivots.lower.count > first and self.update_column(j, entry) < self.pivots.lower.count - first:
                self.fill_column(j, entry, first)
            self.largest[j] = UNKNOWN
            self.columns_by_length.remove(j)
            self.columns_by_length.insert(j, self.column_length(j))
        for k in range(first, self.pivots.lower.count):
            self.multiplier[self.pivots.lower.row[k]] = 0.0
            self.rows_by_length.remove(self.pivots.lower.row[k])
            self.rows_by_length.insert(self.pivots.lower.row[k], self.row_length(self.pivots.lower.row[k]))

    def take_multipliers(self, column: int, pivot: float) -> None:
        self.pivots.lower.reserve(self.column_length(column))
        for k in range(self.columns.start[column], self.columns.end[column]):
            i = self.columns.index[k]
            self.multiplier[i] = self.columns.value[k] / pivot
            self.pivots.lower.add(i, column, self.multiplier[i])
            if self.stale[i] > 0 or self.row_length(i) > LONG_ROW:  # A search through it for each pivot would add up.
                self.stale[i] += 1
            else:
                self.rows.remove(i, column)

    def drop_stale(self, i: int) -> None:
        if self.stale[i] > 0:
            kept = self.rows.start[i]
            for at in range(self.rows.start[i], self.rows.end[i]):
                self.rows.index[kept] = self.rows.index[at]
                kept += 1 if self.pivots.step_of_column[self.rows.index[at]] < 0 else 0
            self.rows.end[i], self.stale[i] = kept, 0

    def update_column(self, j: int, entry: float) -> int:
        """Subtract `entry` times the multipliers where column j has entries. Return how many rows that served."""
        met, smallest = 0, NO_COST
        self.updates += 1
        for k in range(self.columns.start[j], self.columns.end[j]):
            i = self.columns.index[k]
            self.columns.value[k] -= entry * self.multiplier[i]
            smallest = min(smallest, abs(self.columns.value[k]))
            self.seen[i] = self.updates
            met += 1 if self.multiplier[i] != 0.0 else 0
        self.pivots.work += self.column_length(j)
        if smallest <= NEGLIGIBLE:
            self.drop_cancelled(j)
        return met

    def drop_cancelled(self, j: int) -> None:
        for k in range(self.columns.end[j] - 1, self.columns.start[j] - 1, -1):
            i = self.columns.index[k]
            if abs(self.columns.value[k]) <= NEGLIGIBLE and self.multiplier[i] != 0.0:
                self.columns.remove(j, i)
                self.rows.remove(i, j)
                self.entries -= 1

    def fill_column(self, j: int, entry: float, first: int) -> None:
        """Give column j an entry in each row of the pivot column that the update did not meet."""
        for k in range(first, self.pivots.lower.count):
            i, value = self.pivots.lower.row[k], -entry * self.pivots.lower.value[k]
            if self.seen[i] != self.updates and abs(value) > NEGLIGIBLE:
                self.columns.push(j, i, value)
                self.rows.push(i, j, 0.0)
                self.entries += 1
        self.pivots.work += self.pivots.lower.count - first
