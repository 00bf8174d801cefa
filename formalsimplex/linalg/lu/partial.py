"""Some entries of the solution of `U x = z`, without the others.

An update of the edge weights needs x only where the pivot column has its nonzeros. A few dense columns in the basis can
fill x while that column stays sparse. Row p of U gives `x[p]` from later entries, so the wanted entries need only those
that they reach through the rows. If that reach is small, substitution by rows beats the whole solve by columns.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.kernels import mark, next_marked, words_for_marks
    from formalsimplex.base.workspace import spare_ints
    from formalsimplex.linalg.lu.storage import Lines
    from formalsimplex.linalg.vector import Vector

# Times, in visits to an entry by a dense solve.
STEP_COST = 16
ENTRY_COST = 2
MEMORY = 0.8  # Of the running mean of what a whole solve takes.
LONGEST_REST = 64


class PartialSolve:
    """Solves over the reach alone, whose steps `needed` lists. After too long a search it skips the next few."""

    def __init__(self, capacity: int) -> None:
        self.marks, self.needed = np.zeros(words_for_marks(capacity), np.uint64), spare_ints(capacity + 1)
        self.count = self.rest = self.next_rest = 0
        self.whole_cost = 0.0

    def note_whole_solve(self, cost: float) -> None:
        self.whole_cost = MEMORY * self.whole_cost + (1.0 - MEMORY) * cost

    def is_cheaper(self, rows: Lines, size: int, step_of: Ints, wanted: Vector) -> bool:
        """Return whether a partial solve would beat a whole one, and if so list the reach."""
        self.rest = max(self.rest - 1, 0)
        if self.rest > 0 or STEP_COST * wanted.count > self.whole_cost:
            return False
        for k in range(wanted.count):
            mark(self.marks, step_of[wanted.index[k]])
        is_short = self.list_reach(rows, size)
        for word in range(words_for_marks(size)):
            self.marks[word] = 0
        self.next_rest = self.next_rest // 2 if is_short else min(2 * self.next_rest + 1, LONGEST_REST)
        self.rest = 0 if is_short else self.next_rest
        return is_short

    def list_reach(self, rows: Lines, size: int) -> bool:
        """List the reach of the marked steps. Give up and return False once that has cost a whole solve."""
        count, cost, step = 0, 0, next_marked(self.marks, 0, size)
        while step < size and cost <= self.whole_cost:
            self.needed[count] = step
            count += 1
            cost += STEP_COST + ENTRY_COST * (rows.end[step] - rows.start[step])
            for k in range(rows.start[step], rows.end[step]):
                mark(self.marks, rows.index[k])
            step = next_marked(self.marks, step + 1, size)
        self.count = count
        return step >= size

    def substitute(self, rows: Lines, is_live: Reals, x: Reals) -> None:
        """Turn z into x at the needed steps. Rows still point at retired steps, which must count as 0."""
        for at in range(self.count - 1, -1, -1):
            step = self.needed[at]
            total = x[step]
            for k in range(rows.start[step], rows.end[step]):
                total -= rows.value[k] * x[rows.index[k]]
            x[step] = total if is_live[step] != 0.0 else 0.0

    def erase_from(self, x: Reals) -> None:
        for at in range(self.count):
            x[self.needed[at]] = 0.0
