"""Keep the few long columns of a nucleus out of the elimination, and bring them up to date afterwards.

A column that serves every hour of a model is in the pivot row of most steps, and each would take a pass over it. That
is quadratic. Left aside, it needs one solve with the multipliers that were found meanwhile.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.linalg.lu.storage import Pivots, Triplets

MIN_LENGTH = 200
LONG_TO_MEAN = 20  # Its length squared must also be well above the entries of the nucleus, which that solve costs.


class LongColumns:
    """Sets the long columns aside and brings them back. `aside` holds their entries, column after column."""

    def __init__(self, rows: int, columns: int, pivots: Pivots) -> None:
        self.pivots, self.aside, self.first_multiplier = pivots, Triplets(0), 0
        self.length, self.row_of_step, self.work = zero_ints(columns), zero_ints(rows), zero_reals(rows)

    def set_aside(self, nucleus: Triplets) -> bool:
        """Move the long columns out of the nucleus, which is in column order. Return False if there is none."""
        self.aside.count, self.first_multiplier = 0, self.pivots.lower.count
        if nucleus.count < MIN_LENGTH:
            return False
        self.length[:] = 0
        for k in range(nucleus.count):
            self.length[nucleus.column[k]] += 1
        kept, least = 0, max(MIN_LENGTH, LONG_TO_MEAN * nucleus.count // (len(self.length) - self.pivots.count))
        for k in range(nucleus.count):
            i, j, value = nucleus.row[k], nucleus.column[k], nucleus.value[k]
            if self.length[j] > least and self.length[j] > 4 * nucleus.count // self.length[j]:
                self.aside.reserve(1)
                self.aside.add(i, j, value)
            else:
                nucleus.row[kept], nucleus.column[kept], nucleus.value[kept] = i, j, value
                kept += 1
        nucleus.count = kept
        return self.aside.count > 0

    def bring_back(self, nucleus: Triplets) -> None:
        """Update the long columns. Their entries in rows that have had a pivot go to U, the rest to the nucleus."""
        nucleus.count = 0
        for i in range(len(self.work)):
            if self.pivots.step_of_row[i] >= 0:
                self.row_of_step[self.pivots.step_of_row[i]] = i
        for k in range(self.aside.count):
            self.work[self.aside.row[k]] = self.aside.value[k]
            if k + 1 == self.aside.count or self.aside.column[k + 1] != self.aside.column[k]:
                self.apply_multipliers()
                self.store(self.aside.column[k], nucleus)

    def apply_multipliers(self) -> None:
        for k in range(self.first_multiplier, self.pivots.lower.count):
            pivot_row = self.row_of_step[self.pivots.step_of_column[self.pivots.lower.column[k]]]
            self.work[self.pivots.lower.row[k]] -= self.pivots.lower.value[k] * self.work[pivot_row]
        self.pivots.work += self.pivots.lower.count - self.first_multiplier + len(self.work)

    def store(self, j: int, nucleus: Triplets) -> None:
        self.pivots.upper.reserve(len(self.work))
        nucleus.reserve(len(self.work) - self.pivots.count)
        for i in range(len(self.work)):
            if abs(self.work[i]) > NEGLIGIBLE and self.pivots.step_of_row[i] >= 0:
                self.pivots.upper.add(i, j, self.work[i])
            elif abs(self.work[i]) > NEGLIGIBLE:
                nucleus.add(i, j, self.work[i])
            self.work[i] = 0.0
