"""What a pivot rule is, and the search that all weighted rules share.

A rule sees only a tableau and its columns, so it cannot tell the primal side from the formal. A column's gain is how
far its price lies outside its interval: the rate at which the objective would improve. Weighted rules take the
column of greatest merit, `gain ** 2 / weight`, and ties go to the first variable.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import flags, ints, reals
from formalsimplex.tolerances import MERIT_TIE

if not cython.compiled:
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.vector import Vector

LEAST_MERIT = 1e-300
SHORTLIST_FROM = 400  # Fewer columns than this are scanned faster than a list is kept.
SPARSE_SHARE = 0.05  # A pivot that moves more than this share of the prices leaves the shortlist worthless.


class Rule:
    """The shortlist holds every column whose merit exceeds `cutoff`, so its best is the best of all if above that."""

    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        self.tableau, self.rows, self.columns = tableau, rows, columns
        self.weight = np.ones(columns.size)
        self.shortlist, self.is_listed, self.merits = (
            ints(columns.size + 1),
            flags(columns.size),
            reals(columns.size + 1),
        )
        self.listed, self.list_size = 0, 2 * int(columns.size**0.5)
        self.has_list = False
        self.moved_share = self.cutoff = self.tolerance = self.best_merit = 0.0
        self.best = -1

    def start(self) -> None:
        """Forget the past: the present tableau is the first."""

    def weigh(self, first: int, last: int) -> None:
        """Compute starting weights. That may take long, so the columns come in batches, between looks at the clock."""

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        """Bring the weights to the tableau that the pivot on `element`, in row r and column s, is about to give."""

    def choose(self) -> int:
        """The entering column, or -1 if none gains more than the tolerance."""
        if self.has_list:
            self.scan_shortlist()
            if self.best_merit >= self.cutoff:
                return self.best
        if self.columns.size >= SHORTLIST_FROM and self.moved_share < SPARSE_SHARE:
            self.build_shortlist()
            self.scan_shortlist()
        else:
            self.scan_all()
        return self.best

    def scan_all(self) -> None:
        columns = self.columns
        self.has_list, self.best, self.best_merit = False, -1, LEAST_MERIT
        bar = LEAST_MERIT
        for s in range(columns.size):
            gain = max(columns.low[s] - columns.value[s], columns.value[s] - columns.high[s])
            if gain * abs(gain) > bar * self.weight[s] and gain > self.tolerance:
                self.consider(s, gain * gain / self.weight[s])
                bar = self.best_merit * (1.0 - MERIT_TIE)

    def consider(self, s: int, merit: float) -> None:
        is_tie = self.best >= 0 and merit <= self.best_merit * (1.0 + MERIT_TIE)
        if not is_tie or self.columns.variable[s] < self.columns.variable[self.best]:
            self.best, self.best_merit = s, merit

    def merit(self, s: int) -> float:
        """Negative for a column that is not eligible."""
        columns = self.columns
        gain = max(columns.low[s] - columns.value[s], columns.value[s] - columns.high[s])
        return float(gain * gain / self.weight[s]) if gain > self.tolerance else -1.0

    def scan_shortlist(self) -> None:
        self.best, self.best_merit = -1, 0.0
        kept = 0
        for k in range(self.listed):
            s = self.shortlist[k]
            merit = self.merit(s)
            if merit >= self.best_merit * (1.0 - MERIT_TIE):
                self.consider(s, merit)
            self.shortlist[kept] = s
            self.is_listed[s] = 1 if merit >= self.cutoff else 0
            kept += self.is_listed[s]
        self.listed = kept

    def build_shortlist(self) -> None:
        eligible = 0
        for s in range(self.columns.size):
            merit = self.merit(s)
            self.is_listed[s] = 0
            self.shortlist[eligible], self.merits[eligible] = s, merit
            eligible += 1 if merit > 0.0 else 0
        self.cutoff = 0.0
        if eligible > self.list_size:
            self.cutoff = np.partition(self.merits[:eligible], eligible - self.list_size)[eligible - self.list_size]
        self.listed, ties = 0, 0
        for k in range(eligible):
            ties += 1 if self.merits[k] == self.cutoff else 0
            if self.merits[k] > self.cutoff or (self.merits[k] == self.cutoff and ties <= self.list_size):
                self.enlist(self.shortlist[k])
        self.has_list = True

    def enlist(self, s: int) -> None:
        self.shortlist[self.listed] = s
        self.is_listed[s] = 1
        self.listed += 1

    def pivoted(self, r: int, s: int, row: Vector) -> None:
        """The pivot is done. It moved the prices of the columns in `row`."""
        self.notice(row)

    def notice(self, moved: Vector) -> None:
        """The prices or the weights of these columns have changed."""
        share = moved.count / (self.columns.size + 1.0)
        self.moved_share += 0.1 * (share - self.moved_share)
        if self.moved_share > 2.0 * SPARSE_SHARE or self.listed > 8 * self.list_size:
            self.has_list = False
        if self.has_list:
            for k in range(moved.count):
                s = moved.index[k]
                if self.merit(s) > self.cutoff and not self.is_listed[s]:
                    self.enlist(s)

    def forget_prices(self) -> None:
        self.has_list = False
