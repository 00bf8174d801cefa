"""The first stage of elimination: singletons, which are alone in their row or column and so change no other entry.

Most of a simplex basis goes this way. What is left, the nucleus, is for markowitz.py.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.linalg.lu.storage import USUAL_LINE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints
    from formalsimplex.base.workspace import zero_ints
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.storage import Lines, Pivots, Triplets


class Singletons:
    """Pivots on the singletons. An entry is active while its row and its column have had no pivot."""

    def __init__(self, rows: int, columns: int, pivots: Pivots) -> None:
        self.pivots = pivots
        self.row_count, self.column_count = zero_ints(rows), zero_ints(columns)
        self.active = Triplets(USUAL_LINE * rows)
        self.rows, self.columns = Lines(rows, USUAL_LINE * rows), Lines(columns, USUAL_LINE * rows)
        self.queue = zero_ints(max(rows, columns) + 1)

    def run(self, matrix: AllColumns, variables: Ints) -> None:
        """Take the singletons among the columns `variables`, and leave the nucleus in `active`."""
        self.take_logicals(matrix, variables)
        self.collect_active(matrix, variables)
        self.columns.fill(len(variables), self.active.column, self.active.row, self.active, 0)
        self.rows.fill(matrix.rows, self.active.row, self.active.column, self.active, 0)
        self.pivots.lower.reserve(self.active.count)
        self.pivots.upper.reserve(self.active.count)
        self.take_singletons(
            self.columns, self.rows, self.column_count, self.pivots.step_of_column, self.pivots.step_of_row, True
        )
        self.take_singletons(
            self.rows, self.columns, self.row_count, self.pivots.step_of_row, self.pivots.step_of_column, False
        )
        self.keep_nucleus()

    def take_logicals(self, matrix: AllColumns, variables: Ints) -> None:
        """Pivot on the logicals first, so that a row that finds no pivot has a nonbasic logical to repair it with."""
        for j in range(len(variables)):
            if variables[j] >= matrix.columns:
                self.pivots.add(variables[j] - matrix.columns, j, -1.0)

    def collect_active(self, matrix: AllColumns, variables: Ints) -> None:
        """Split the other columns: an entry in a row that has had its pivot goes straight to U."""
        entries = self.active.count = 0
        for j in range(len(variables)):
            entries += matrix.start[variables[j] + 1] - matrix.start[variables[j]]
        self.active.reserve(entries)
        self.pivots.upper.reserve(entries)
        self.pivots.work += entries
        for j in range(len(variables)):
            if self.pivots.step_of_column[j] < 0:
                for k in range(matrix.start[variables[j]], matrix.start[variables[j] + 1]):
                    if self.pivots.step_of_row[matrix.row[k]] < 0:
                        self.active.add(matrix.row[k], j, matrix.value[k])
                    else:
                        self.pivots.upper.add(matrix.row[k], j, matrix.value[k])

    def take_singletons(
        self, lines: Lines, crossing: Lines, count: Ints, step: Ints, crossing_step: Ints, by_columns: bool
    ) -> None:
        """Pivot on each of `lines` that has one active entry. That ends a crossing line, and may leave more such.

        They are taken first come, first served. Then neighbouring steps seldom depend on each other, and the processor
        can overlap them in every solve.
        """
        head, tail = 0, self.queue_singletons(lines, count, step, crossing_step)
        while head < tail:
            line = self.queue[head]
            head += 1
            if count[line] != 1:
                continue
            k = lines.start[line]
            while crossing_step[lines.index[k]] >= 0:
                k += 1
            other, pivot = lines.index[k], lines.value[k]
            if not abs(pivot) > self.pivots.min_pivot:
                continue
            self.pivots.add(other if by_columns else line, line if by_columns else other, pivot)
            for k in range(crossing.start[other], crossing.end[other]):
                neighbour = crossing.index[k]
                if step[neighbour] >= 0:
                    continue
                if by_columns:
                    self.pivots.upper.add(other, neighbour, crossing.value[k])
                else:
                    self.pivots.lower.add(neighbour, other, crossing.value[k] / pivot)
                count[neighbour] -= 1
                self.queue[tail] = neighbour
                tail += 1 if count[neighbour] == 1 else 0

    def queue_singletons(self, lines: Lines, count: Ints, step: Ints, crossing_step: Ints) -> int:
        tail = 0
        for line in range(len(count)):
            active = 0
            if step[line] < 0:
                for k in range(lines.start[line], lines.end[line]):
                    active += 1 if crossing_step[lines.index[k]] < 0 else 0
            count[line] = active
            self.queue[tail] = line
            tail += 1 if active == 1 else 0
        return tail

    def keep_nucleus(self) -> None:
        kept = 0
        for k in range(self.active.count):
            i, j = self.active.row[k], self.active.column[k]
            self.active.row[kept], self.active.column[kept], self.active.value[kept] = i, j, self.active.value[k]
            kept += 1 if max(self.pivots.step_of_row[i], self.pivots.step_of_column[j]) < 0 else 0
        self.active.count = kept
