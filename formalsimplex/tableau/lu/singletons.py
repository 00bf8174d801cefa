"""The first stage of elimination: pivots that are alone in their row or column, and so change no other entry.

Most of a simplex basis goes this way. What is left, the nucleus, is for markowitz.py.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import ints
from formalsimplex.matrix import Matrix
from formalsimplex.tableau.lu.storage import USUAL_LINE
from formalsimplex.tolerances import SINGULAR

if not cython.compiled:
    from formalsimplex.arrays import Ints
    from formalsimplex.tableau.lu.storage import Entries, Lines, Pivots


def with_logicals(matrix: Matrix) -> Matrix:
    """`[A, -I]`."""
    rows, columns = matrix.shape
    logical = np.arange(rows, dtype=np.int32)
    return Matrix(
        (rows, columns + rows),
        np.concatenate((matrix.start, matrix.start[columns] + 1 + logical)),
        np.concatenate((matrix.row, logical)),
        np.concatenate((matrix.value, np.full(rows, -1.0))),
    )


class Singletons:
    """Works on the columns `variables` of `[A, -I]`. An entry is active while its row and column have had no pivot."""

    def __init__(self, matrix: Matrix, variables: Ints, pivots: Pivots) -> None:
        self.start, self.index, self.value = matrix.start, matrix.row, matrix.value
        self.variables, self.pivots = variables, pivots
        rows, columns = matrix.shape[0], len(variables)
        self.row_count, self.column_count = ints(rows), ints(columns)
        self.active = Entries(USUAL_LINE * rows)
        self.rows, self.columns = Lines(rows, USUAL_LINE * rows), Lines(columns, USUAL_LINE * rows)
        self.queue = ints(max(rows, columns) + 1)

    def run(self) -> None:
        """Take the singletons, and leave the nucleus in `active`."""
        self.take_logicals()
        self.collect_active()
        self.columns.fill(len(self.variables), self.active.column, self.active.row, self.active, 0)
        self.rows.fill(len(self.row_count), self.active.row, self.active.column, self.active, 0)
        self.pivots.lower.reserve(self.active.count)
        self.pivots.upper.reserve(self.active.count)
        self.take_lone_entries(self.columns, self.rows, self.column_count, True)
        self.take_lone_entries(self.rows, self.columns, self.row_count, False)
        self.keep_nucleus()

    def take_logicals(self) -> None:
        """They go first, so a row that finds no pivot has a nonbasic logical to repair it with."""
        first_logical = len(self.start) - 1 - len(self.row_count)
        for j in range(len(self.variables)):
            if self.variables[j] >= first_logical:
                self.pivots.add(self.variables[j] - first_logical, j, -1.0)

    def collect_active(self) -> None:
        """Split the other columns: an entry in a row that has had its pivot goes straight to U."""
        pivots, active, upper = self.pivots, self.active, self.pivots.upper
        entries = active.count = 0
        for j in range(len(self.variables)):
            entries += self.start[self.variables[j] + 1] - self.start[self.variables[j]]
        active.reserve(entries)
        upper.reserve(entries)
        pivots.work += entries
        for j in range(len(self.variables)):
            if pivots.step_of_column[j] < 0:
                for k in range(self.start[self.variables[j]], self.start[self.variables[j] + 1]):
                    if pivots.step_of_row[self.index[k]] < 0:
                        active.add(self.index[k], j, self.value[k])
                    else:
                        upper.add(self.index[k], j, self.value[k])

    def take_lone_entries(self, lines: Lines, crossing: Lines, count: Ints, by_columns: bool) -> None:
        """Pivot on each of `lines` that has one active entry. That ends a crossing line, and may leave more such.

        They are taken first come, first served. Then neighbouring steps seldom depend on each other, and the processor
        can overlap them in every solve.
        """
        pivots = self.pivots
        step = pivots.step_of_column if by_columns else pivots.step_of_row
        crossing_step = pivots.step_of_row if by_columns else pivots.step_of_column
        head, tail = 0, self.queue_lone_lines(lines, count, step, crossing_step)
        while head < tail:
            line = self.queue[head]
            head += 1
            if count[line] != 1:
                continue
            k = lines.start[line]
            while crossing_step[lines.index[k]] >= 0:
                k += 1
            other, pivot = lines.index[k], lines.value[k]
            if abs(pivot) <= SINGULAR:
                continue
            pivots.add(other if by_columns else line, line if by_columns else other, pivot)
            for k in range(crossing.start[other], crossing.end[other]):
                neighbour = crossing.index[k]
                if step[neighbour] >= 0:
                    continue
                if by_columns:
                    pivots.upper.add(other, neighbour, crossing.value[k])
                else:
                    pivots.lower.add(neighbour, other, crossing.value[k] / pivot)
                count[neighbour] -= 1
                self.queue[tail] = neighbour
                tail += 1 if count[neighbour] == 1 else 0

    def queue_lone_lines(self, lines: Lines, count: Ints, step: Ints, crossing_step: Ints) -> int:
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
        pivots, active, kept = self.pivots, self.active, 0
        for k in range(active.count):
            i, j = active.row[k], active.column[k]
            active.row[kept], active.column[kept], active.value[kept] = i, j, active.value[k]
            kept += 1 if max(pivots.step_of_row[i], pivots.step_of_column[j]) < 0 else 0
        active.count = kept
