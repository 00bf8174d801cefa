"""Find the column of greatest merit, `gain ** 2 / weight`. Ties go to the first variable.

While each pivot moves only a few prices, a shortlist saves the scan of all columns. It holds every column whose merit
exceeds `cutoff`, so as long as its best is not below that, its best is the best of all.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import flags, spare_ints, spare_reals
from formalsimplex.tolerances import MERIT_TIE

if not cython.compiled:
    from formalsimplex.arrays import Reals
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.kernels import compress, merits
    from formalsimplex.tableau.vector import Vector

SHORTLIST_FROM = 500  # Fewer columns than this are scanned faster than a list is kept.
SPARSE_SHARE = 0.04  # A list pays while pivots move less than this share of the prices, and is dropped at twice that.
LONGEST = 4  # A list that has grown to this many times its first size is made anew.


class Pricing:
    def __init__(self, columns: Axis, weight: Reals) -> None:
        self.columns, self.weight = columns, weight
        self.shortlist, self.is_listed = spare_ints(columns.size + 1), flags(columns.size)
        self.all_merits, self.listed_merits = spare_reals(columns.size), spare_reals(columns.size + 1)
        # A scan of the list comes with each pivot, and one of all columns whenever the list has run out.
        self.listed, self.list_size = 0, int(columns.size**0.5)
        self.has_list, self.best = False, -1
        self.moved_share = self.cutoff = self.tolerance = self.best_merit = 0.0

    def best_column(self, tolerance: float) -> int:
        """-1 if no column gains more than `tolerance`."""
        self.tolerance = tolerance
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

    def compute_merits(self) -> float:
        columns = self.columns
        return merits(self.all_merits, columns.value, columns.low, columns.high, self.weight, self.tolerance)

    def merit(self, s: int) -> float:
        """Negative for a column that is not eligible."""
        columns = self.columns
        gain = max(columns.low[s] - columns.value[s], columns.value[s] - columns.high[s])
        return float(gain * gain / self.weight[s]) if gain > self.tolerance else -1.0

    def consider(self, s: int, merit: float) -> None:
        is_tie = self.best >= 0 and merit <= self.best_merit * (1.0 + MERIT_TIE)
        if not is_tie or self.columns.variable[s] < self.columns.variable[self.best]:
            self.best, self.best_merit = s, merit

    def scan_all(self) -> None:
        self.has_list, self.best = False, -1
        bar = self.compute_merits() * (1.0 - MERIT_TIE)
        for k in range(compress(self.all_merits, self.columns.size, bar, self.shortlist, self.listed_merits)):
            self.consider(self.shortlist[k], self.listed_merits[k])

    def scan_shortlist(self) -> None:
        self.best, self.best_merit, kept = -1, 0.0, 0
        for k in range(self.listed):
            s = self.shortlist[k]
            merit = self.merit(s)
            if merit >= self.best_merit * (1.0 - MERIT_TIE):
                self.consider(s, merit)
            self.shortlist[kept] = s
            self.is_listed[s] = 1 if merit >= self.cutoff else 0
            kept += 1 if merit >= self.cutoff else 0
        self.listed = kept

    def build_shortlist(self) -> None:
        self.compute_merits()
        eligible = compress(self.all_merits, self.columns.size, 0.0, self.shortlist, self.listed_merits)
        self.cutoff, self.listed, ties, left_out = 0.0, 0, 0, eligible - self.list_size
        if left_out > 0:
            self.cutoff = np.partition(self.listed_merits[:eligible], left_out)[left_out]
        self.is_listed[:] = 0
        for k in range(eligible):
            ties += 1 if self.listed_merits[k] == self.cutoff else 0
            if self.listed_merits[k] > self.cutoff or (self.listed_merits[k] == self.cutoff and ties <= self.list_size):
                self.enlist(self.shortlist[k])
        self.has_list = True

    def enlist(self, s: int) -> None:
        self.shortlist[self.listed] = s
        self.is_listed[s] = 1
        self.listed += 1

    def notice(self, moved: Vector) -> None:
        """The prices or the weights of these columns have changed."""
        self.moved_share = moved.blend_share(self.moved_share)
        if self.moved_share > 2.0 * SPARSE_SHARE or self.listed > LONGEST * self.list_size:
            self.has_list = False
        if self.has_list:
            for k in range(moved.count):
                s = moved.index[k]
                if self.merit(s) > self.cutoff and not self.is_listed[s]:
                    self.enlist(s)

    def forget(self) -> None:
        """Any price or weight may have changed."""
        self.has_list = False
