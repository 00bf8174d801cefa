"""The classical dual simplex, the baseline of Nabli's paper: the leaving row first, then its ratios.

It works on the primal tableau with a ratio test of its own, so that the paper's Theorem 2.1 compares two programs. Only
the rule is handed the formal tableau. The record of an iteration is kept in the formal method's terms, for `Side`.

C. E. Lemke, "The dual method of solving the linear programming problem", Naval Research Logistics Quarterly 1 (1954),
36-47.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import NO_STEP, TIE
from formalsimplex.simplex.settings import Settings
from formalsimplex.simplex.stops import OPTIMAL, UNBOUNDED

if not cython.compiled:
    from formalsimplex.simplex.loop import Loop
    from formalsimplex.simplex.rules.base import Rule


class DualLoop(Loop):
    """The dual simplex iteration: choose a row, run the dual ratio test along it, and pivot."""

    def __init__(self, rule: Rule, settings: Settings) -> None:
        super().__init__(rule, settings)
        self.primal, self.basic, self.nonbasic = rule.tableau.formal(), rule.columns, rule.rows
        self.pivot_row, self.pivot_column = self.column, self.row
        self.reach = 0.0  # The ratios up to this are tied in the last ratio test.

    def iterate(self) -> int:
        r = self.entering = self.rule.choose()
        if r < 0:
            return OPTIMAL
        self.direction = self.basic.direction_out(r)
        self.primal.row(r, 1.0, self.pivot_row)
        k = self.dual_ratio_test()
        if k < 0:
            self.pivot_row.negate()
            return UNBOUNDED
        if self.rule.breaks_ties:
            with cython.gil:
                k = self.rule.break_tie(r, self.ties())
        s = self.leaving = self.pivot_row.index[k]
        element = self.pivot_row.value[k]
        self.primal.column(s, 1.0, self.pivot_column)
        if not self.is_stable(element, self.pivot_column.at(r)):
            return self.distrust(r)
        self.announce()
        dual_step = self.exchange(r, s, element, self.ratio_of(k))
        self.pivot_row.negate()
        self.pivot_column.negate()
        self.rule.update(s, r, -element, self.pivot_row, self.pivot_column)
        self.primal.pivot(r, s, element)
        self.load_pivoted(s, r)
        return self.count(dual_step)

    def ratio_of(self, k: int) -> float:
        """The dual ratio of the pivot row's entry k: reduced cost over entry, or infinity if it cannot enter."""
        j, entry = self.pivot_row.index[k], self.direction * self.pivot_row.value[k]
        if abs(entry) <= self.ratio.min_alpha:
            return inf
        cost = self.nonbasic.high[j] if entry > 0.0 else self.nonbasic.low[j]
        return float((cost - self.nonbasic.value[j]) / entry)

    def dual_ratio_test(self) -> int:
        """Return the pivot's place in the pivot row, or -1 if no entry can be the pivot.

        Harris's two passes take the largest entry among the least ratios, or in a textbook solve the first variable.
        """
        reach = inf
        for k in range(self.pivot_row.count):
            overshoot = self.ratio.harris_tolerance / abs(self.pivot_row.value[k])
            reach = min(reach, max(self.ratio_of(k) * (1.0 + TIE) + overshoot, 0.0))
        best, self.reach = -1, reach
        if reach < inf:
            for k in range(self.pivot_row.count):
                if self.ratio_of(k) <= reach and (best < 0 or self.is_preferred(k, best)):
                    best = k
        return best

    def ties(self) -> dict[int, int]:
        """Return the columns that could enter, each with its place in the pivot row."""
        return {self.pivot_row.index[k]: k for k in range(self.pivot_row.count) if self.ratio_of(k) <= self.reach}

    def is_preferred(self, k: int, other: int) -> bool:
        is_better: bool = abs(self.pivot_row.value[k]) > abs(self.pivot_row.value[other])
        if self.ratio.textbook or abs(self.pivot_row.value[k]) == abs(self.pivot_row.value[other]):
            j, other_j = self.pivot_row.index[k], self.pivot_row.index[other]
            is_better = self.nonbasic.variable[j] < self.nonbasic.variable[other_j]
        return is_better

    def exchange(self, r: int, s: int, element: float, dual_step: float) -> float:
        """Update values, prices and statuses for the pivot, and return the dual step.

        The variable of row r goes to the bound that it broke, and that of column s becomes basic.
        """
        leaves, enters = self.direction, 1 if self.direction * element > 0.0 else -1
        if self.tally is not None:
            self.tally.note_pivot(self.nonbasic, self.basic, s, enters, self.pivot_column, -1.0)
        if -dual_step * abs(element) > NO_STEP * (1.0 + abs(self.nonbasic.value[s])):
            self.nonbasic.shift(s, enters, self.nonbasic.value[s])
        dual_step = max(dual_step, 0.0)
        primal_step = (self.basic.value[r] - (self.basic.high[r] if leaves > 0 else self.basic.low[r])) / element
        self.pivot_row.scatter(self.nonbasic.value, leaves * dual_step)
        self.pivot_column.scatter(self.basic.value, -primal_step)
        self.basic.value[r] = self.nonbasic.level(s) + primal_step
        self.nonbasic.value[s] = self.basic.level(r) + leaves * dual_step
        self.basic.stairs.climb(self.basic.variable[r], leaves)
        self.basic.stairs.climb(self.nonbasic.variable[s], enters)
        return dual_step
