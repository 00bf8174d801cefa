"""Pricing: find the column of greatest merit, `gain ** 2 / weight`. Ties go to the first variable.

This is CHUZC on the primal tableau and CHUZR on the formal one. While each pivot moves only a few prices, a shortlist
saves the scan of all columns. It holds every column whose merit exceeds `cutoff`, so as long as its best is not below
that, its best is the best of all. J. A. J. Hall and K. I. M. McKinnon, "Hyper-sparsity in the revised simplex method
and how to exploit it", Computational Optimization and Applications 32 (2005), 259-283.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MERIT_TIE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.kernels import compress, merits
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_flags
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.staircase import Axis

MIN_SHORTLIST_COLUMNS = 500  # Fewer columns than this are scanned faster than a list is kept.
HYPERSPARSE_DENSITY = 0.04  # A list pays while pivots move less than this share of the prices; it goes at twice that.
LONGEST = 4  # A list that has grown to this many times its first size is made anew.


class Pricing:
    def __init__(self, columns: Axis, weight: Reals) -> None:
        self.columns, self.weight = columns, weight
        size = self.columns.size
        self.shortlist, self.is_listed = spare_ints(size + 1), zero_flags(size)
        self.all_merits, self.listed_merits = spare_reals(size), spare_reals(size + 1)
        # A scan of the list comes with each pivot, and one of all columns whenever the list has run out.
        self.listed, self.list_size = 0, int(size**0.5)
        self.has_list, self.best, self.work = False, -1, 0
        self.moved_density = self.cutoff = self.tolerance = self.best_merit = 0.0

    def best_column(self, tolerance: float) -> int:
        """The column of greatest merit, or -1 if none gains more than `tolerance`."""
        self.tolerance = tolerance
        if self.has_list:
            self.scan_shortlist()
            if self.best_merit >= self.cutoff:
                return self.best
        if self.columns.size >= MIN_SHORTLIST_COLUMNS and self.moved_density < HYPERSPARSE_DENSITY:
            self.build_shortlist()
            self.scan_shortlist()
        else:
            self.scan_all()
        return self.best

    def best_among(self, candidates: Ints, count: int, tolerance: float) -> int:
        """The column of greatest merit among the first `count` candidates, or -1 if none of them is eligible."""
        self.tolerance, self.best, self.best_merit = tolerance, -1, 0.0
        self.work += count
        for k in range(count):
            merit = self.merit(candidates[k])
            if merit >= self.best_merit * (1.0 - MERIT_TIE):
                self.consider(candidates[k], merit)
        return self.best

    def take_work(self) -> int:
        work, self.work = self.work, 0
        return work

    def compute_merits(self) -> float:
        self.work += self.columns.size
        return merits(
            self.all_merits, self.columns.value, self.columns.low, self.columns.high, self.weight, self.tolerance
        )

    def merit(self, s: int) -> float:
        """The merit of column s, or -1 if it is not eligible."""
        gain = max(self.columns.low[s] - self.columns.value[s], self.columns.value[s] - self.columns.high[s])
        return float(gain * gain / self.weight[s]) if gain > self.tolerance else -1.0

    def consider(self, s: int, merit: float) -> None:
        is_tie = self.best >= 0 and merit <= self.best_merit * (1.0 + MERIT_TIE)
        if not is_tie or self.columns.variable[s] < self.columns.variable[self.best]:
            self.best, self.best_merit = s, merit

    def scan_all(self) -> None:
        self.has_list, self.best = False, -1
        bar = min(self.compute_merits(), 1e300) * (1.0 - MERIT_TIE)  # A merit may have overflowed.
        for k in range(compress(self.all_merits, self.columns.size, bar, self.shortlist, self.listed_merits)):
            self.consider(self.shortlist[k], self.listed_merits[k])

    def scan_shortlist(self) -> None:
        self.best, self.best_merit, kept = -1, 0.0, 0
        self.work += 3 * self.listed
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
        self.cutoff = self.least_of_best(eligible) if eligible > self.list_size else 0.0
        self.listed, ties = 0, 0
        self.is_listed[:] = 0
        for k in range(eligible):
            ties += 1 if self.listed_merits[k] == self.cutoff else 0
            if self.listed_merits[k] > self.cutoff or (self.listed_merits[k] == self.cutoff and ties <= self.list_size):
                self.enlist(self.shortlist[k])
        self.has_list = True

    def least_of_best(self, eligible: int) -> float:
        """The least of the `list_size` greatest merits, found with a min-heap at the start of `all_merits`."""
        for k in range(self.list_size):
            self.all_merits[k] = 0.0
        for k in range(eligible):
            if self.listed_merits[k] > self.all_merits[0]:
                self.sift_down(0, self.listed_merits[k])
        return float(self.all_merits[0])

    def sift_down(self, node: int, merit: float) -> None:
        child = 2 * node + 1
        while child < self.list_size:
            child += 1 if self.all_merits[min(child + 1, self.list_size - 1)] < self.all_merits[child] else 0
            if merit <= self.all_merits[child]:
                break
            self.all_merits[node] = self.all_merits[child]
            node, child = child, 2 * child + 1
        self.all_merits[node] = merit

    def enlist(self, s: int) -> None:
        self.shortlist[self.listed] = s
        self.is_listed[s] = 1
        self.listed += 1

    def notice(self, moved: Vector) -> None:
        """Update the shortlist for these columns, whose prices or weights have changed."""
        self.moved_density = moved.mean_density(self.moved_density)
        if self.moved_density > 2.0 * HYPERSPARSE_DENSITY or self.listed > LONGEST * self.list_size:
            self.has_list = False
        if self.has_list:
            for k in range(moved.count):
                s = moved.index[k]
                if self.merit(s) > self.cutoff and not self.is_listed[s]:
                    self.enlist(s)

    def forget(self) -> None:
        """Drop the shortlist, since any price or weight may have changed."""
        self.has_list = False
