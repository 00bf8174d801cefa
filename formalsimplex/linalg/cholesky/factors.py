"""The numeric factorisation `L D L'`. Each supernode gathers the updates of earlier ones, and is then factorised.

A quasi-definite matrix has such a factorisation in any order, and the sign of each pivot is known beforehand. A pivot
that round-off has left tiny, or of the wrong sign, is replaced: its row depends on the rows before it.

Threads take *tasks*, which are whole small subtrees and then single supernodes, and wait for the supernodes that they
need. A supernode's updates always come in one order, so the factor is the same to the last bit on any number of them.

R. J. Vanderbei, "Symmetric quasidefinite matrices", SIAM Journal on Optimization 5 (1995), 100-113. E. G. Ng and B. W.
Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers", SIAM Journal on Scientific Computing 14
(1993), 1034-1056.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import CHOLESKY_LOST_PIVOT, CHOLESKY_REPLACED_PIVOT, CHOLESKY_SHIFT

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.panels import (
        backward_panel,
        divide_rows,
        forward_panel,
        is_signalled,
        signal,
        take_ticket,
        update_panel,
        yield_thread,
    )
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_ints, zero_reals
    from formalsimplex.linalg.cholesky.schur_complement import SchurComplement
    from formalsimplex.linalg.cholesky.supernodes import Supernodes

STRIP = 8  # The columns of a supernode that are factorised together, as in panels.h.
NEXT_TASK, IS_STOPPED = 0, 1  # The entries of `control`.


class Scratch:
    """One thread's workspace. `place` has each row's place in the present supernode, `places` those of an update."""

    def __init__(self, size: int, widest: int) -> None:
        self.place, self.places = spare_ints(size), spare_ints(size)
        self.packed, self.scale = spare_reals((widest + STRIP) * widest), spare_reals(widest)


class Factors:
    """The factors L and D. Supernode p is a panel in `value`, from `value_start[p]`.

    Its updates come from the supernodes `source[k]`, from their rows `source_row[k]` on, for k from `update_start[p]`.
    Task t is the supernodes from `task_first[t]` to `task_last[t]`.
    """

    def __init__(
        self, matrix: SchurComplement, supernodes: Supernodes, sign: Reals, task_first: Ints, task_last: Ints
    ) -> None:
        self.matrix, self.supernodes, self.sign = matrix, supernodes, sign
        self.task_first, self.task_last = task_first, task_last
        widths = np.diff(supernodes.first)
        self.widest = int(widths.max(initial=1))
        self.value_start = np.concatenate(([0], (widths * np.diff(supernodes.row_start)).cumsum())).astype(np.int64)
        self.value, self.pivot = spare_reals(self.value_start[self.supernodes.count]), zero_reals(len(self.sign))
        self.is_done, self.control = zero_ints(self.supernodes.count), zero_ints(2)
        self.update_start = zero_ints(self.supernodes.count + 2)
        self.source, self.source_row = zero_ints(0), zero_ints(0)
        self.list_updates()
        self.update_start = np.cumsum(self.update_start, dtype=np.int32)
        updates = self.update_start[self.supernodes.count + 1]
        self.source, self.source_row = spare_ints(updates), spare_ints(updates)
        self.list_updates()

    def list_updates(self) -> None:
        """Count each supernode's updates in `update_start[p + 2]` on the first call, and list them on the second."""
        for p in range(self.supernodes.count):
            latest, top = p, self.supernodes.row_start[p]
            for k in range(self.supernodes.width(p), self.supernodes.row_start[p + 1] - top):
                target = self.supernodes.supernode_of[self.supernodes.row[top + k]]
                if target != latest and len(self.source) == 0:
                    self.update_start[target + 2] += 1
                elif target != latest:
                    self.source[self.update_start[target + 1]], self.source_row[self.update_start[target + 1]] = p, k
                    self.update_start[target + 1] += 1
                latest = target

    def begin(self) -> None:
        self.is_done[:] = 0
        self.control[:] = 0

    def stop(self) -> None:
        signal(self.control, IS_STOPPED)

    def work(self, scratch: Scratch) -> int:
        """Take tasks until none is left, and return how many. After `begin`, many threads may call this at once."""
        taken = 0
        with cython.nogil:
            task = take_ticket(self.control, NEXT_TASK)
            while task < len(self.task_first) and not is_signalled(self.control, IS_STOPPED):
                for p in range(self.task_first[task], self.task_last[task] + 1):
                    self.assemble(p, scratch)
                    if not self.gather_updates(p, scratch):
                        break
                    self.factorise_supernode(p, scratch)
                    signal(self.is_done, p)
                task, taken = take_ticket(self.control, NEXT_TASK), taken + 1
        return taken

    def assemble(self, p: int, scratch: Scratch) -> None:
        width, top, at = self.supernodes.width(p), self.supernodes.row_start[p], self.value_start[p]
        for k in range(self.supernodes.row_start[p + 1] - top):
            scratch.place[self.supernodes.row[top + k]] = k
        for k in range(at, self.value_start[p + 1]):
            self.value[k] = 0.0
        for j in range(width):
            self.matrix.add_column(self.supernodes.first[p] + j, self.value, at + j, width, scratch.place)
            self.value[at + j * width + j] *= 1.0 + CHOLESKY_SHIFT
            scratch.scale[j] = abs(self.value[at + j * width + j])

    def gather_updates(self, p: int, scratch: Scratch) -> bool:
        """Apply the updates of supernode p, waiting for each source. Return False if the work was stopped."""
        for k in range(self.update_start[p], self.update_start[p + 1]):
            while not is_signalled(self.is_done, self.source[k]) and not is_signalled(self.control, IS_STOPPED):
                yield_thread()
            if is_signalled(self.control, IS_STOPPED):
                return False
            self.update_from(self.source[k], self.source_row[k], p, scratch)
        return True

    def update_from(self, source: int, first_row: int, p: int, scratch: Scratch) -> None:
        top = self.supernodes.row_start[source] + first_row
        terms, width = self.supernodes.width(source), self.supernodes.width(p)
        rows, columns = self.supernodes.row_start[source + 1] - top, 0
        for k in range(rows):
            scratch.places[k] = scratch.place[self.supernodes.row[top + k]]
            columns += 1 if scratch.places[k] < width else 0
        target, at = self.value_start[p], self.value_start[source] + first_row * terms
        first = self.supernodes.first[source]
        update_panel(
            self.value,
            target,
            width,
            scratch.places,
            at,
            terms,
            self.pivot,
            first,
            terms,
            rows,
            columns,
            scratch.packed,
        )

    def factorise_supernode(self, p: int, scratch: Scratch) -> None:
        """Factorise the supernode strip by strip, each updated by those to its left."""
        width, first, j = self.supernodes.width(p), self.supernodes.first[p], 0
        rows = self.supernodes.row_start[p + 1] - self.supernodes.row_start[p]
        for k in range(rows if width > STRIP else 0):
            scratch.places[k] = k
        while j < width:
            left, columns = self.value_start[p] + j * width, min(STRIP, width - j)
            if j > 0:
                update_panel(
                    self.value,
                    left + j,
                    width,
                    scratch.places,
                    left,
                    width,
                    self.pivot,
                    first,
                    j,
                    rows - j,
                    columns,
                    scratch.packed,
                )
            for i in range(columns):
                self.factorise_row(left + j, width, first + j, i, scratch.scale[j + i])
            divide_rows(self.value, left + j, width, rows - j - columns, self.pivot, first + j, columns)
            j += STRIP

    def factorise_row(self, corner: int, width: int, first: int, i: int, scale: float) -> None:
        """Factorise row i of a strip's corner. `scale` is the size of its diagonal entry before any update."""
        row = corner + i * width
        pivot = self.value[row + i]
        scale = max(scale, abs(pivot))  # Pivots of the other sign have made it grow.
        for j in range(i):
            entry = self.value[row + j]
            for k in range(j):
                entry -= self.value[row + k] * self.pivot[first + k] * self.value[corner + j * width + k]
            self.value[row + j] = entry / self.pivot[first + j]
            pivot -= entry * self.value[row + j]
        if not self.sign[first + i] * pivot > CHOLESKY_LOST_PIVOT * scale:
            pivot = self.sign[first + i] * max(CHOLESKY_REPLACED_PIVOT * scale, abs(pivot))
        self.pivot[first + i] = pivot

    def solve(self, x: Reals) -> None:
        """Solve `L D L' x = b` in place."""
        for p in range(self.supernodes.count):
            top, width = self.supernodes.row_start[p], self.supernodes.width(p)
            rows = self.supernodes.row_start[p + 1] - top
            forward_panel(x, self.value, self.value_start[p], width, self.supernodes.row, top, rows)
        for k in range(len(self.pivot)):
            x[k] /= self.pivot[k]
        for p in range(self.supernodes.count - 1, -1, -1):
            top, width = self.supernodes.row_start[p], self.supernodes.width(p)
            rows = self.supernodes.row_start[p + 1] - top
            backward_panel(x, self.value, self.value_start[p], width, self.supernodes.row, top, rows)
