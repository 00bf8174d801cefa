"""The classical dual simplex (Lemke, 1954), the baseline of Nabli's paper: the leaving row first, then its ratios.

It works on the primal tableau with a ratio test of its own, so that Theorem 2.1 compares two programs. Only the rule
is handed the formal tableau. The record of an iteration is kept in the formal method's terms, for the shared driver.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from formalsimplex.simplex.stops import OPTIMAL, UNBOUNDED
from formalsimplex.tolerances import NO_STEP, TIE

if not cython.compiled:
    from formalsimplex.simplex.loop import Loop
    from formalsimplex.simplex.rules.base import Rule


class DualLoop(Loop):
    def __init__(self, rule: Rule, textbook: bool) -> None:
        super().__init__(rule, textbook)
        self.primal, self.basic, self.nonbasic = rule.tableau.formal(), rule.columns, rule.rows
        self.pivot_row, self.pivot_column = self.column, self.row

    def iterate(self) -> int:
        r = self.entering = self.rule.choose()
        if r < 0:
            return OPTIMAL
        self.way = self.basic.way_out(r)
        self.primal.row(r, 1.0, self.pivot_row)
        k = self.dual_ratio_test()
        if k < 0:
            self.pivot_row.negate()
            return UNBOUNDED
        s = self.leaving = self.pivot_row.index[k]
        element = self.pivot_row.value[k]
        self.primal.column(s, 1.0, self.pivot_column)
        if not self.is_sound(element, self.pivot_column.at(r)):
            return self.refuse(r)
        self.announce()
        dual_step = self.exchange(r, s, element, self.ratio_of(k))
        self.pivot_row.negate()
        self.pivot_column.negate()
        self.rule.update(s, r, -element, self.pivot_row, self.pivot_column)
        self.primal.pivot(r, s, element)
        self.reseat(s, r)
        return self.count(dual_step)

    def ratio_of(self, k: int) -> float:
        """Reduced cost over entry; infinite if the variable cannot move so as to bring the leaving one back."""
        j, entry = self.pivot_row.index[k], self.way * self.pivot_row.value[k]
        if abs(entry) <= self.ratio.least_rate:
            return inf
        cost = self.nonbasic.high[j] if entry > 0.0 else self.nonbasic.low[j]
        return float((cost - self.nonbasic.value[j]) / entry)

    def dual_ratio_test(self) -> int:
        """Harris's two passes: among the least ratios the largest entry, or in a textbook the first variable."""
        row, reach = self.pivot_row, inf
        for k in range(row.count):
            reach = min(reach, max(self.ratio_of(k) * (1.0 + TIE) + self.ratio.overshoot / abs(row.value[k]), 0.0))
        best = -1
        if reach < inf:
            for k in range(row.count):
                if self.ratio_of(k) <= reach and (best < 0 or self.is_preferred(k, best)):
                    best = k
        return best

    def is_preferred(self, k: int, other: int) -> bool:
        row = self.pivot_row
        if self.ratio.textbook:
            return bool(self.nonbasic.variable[row.index[k]] < self.nonbasic.variable[row.index[other]])
        return bool(abs(row.value[k]) > abs(row.value[other]))

    def exchange(self, r: int, s: int, element: float, dual_step: float) -> float:
        """The variable of row r goes to the bound that it broke, and that of column s becomes basic."""
        basic, nonbasic, way = self.basic, self.nonbasic, self.way
        direction = 1 if way * element > 0.0 else -1
        if -dual_step * abs(element) > NO_STEP * (1.0 + abs(nonbasic.value[s])):
            nonbasic.move_edge(s, direction, nonbasic.value[s])
        dual_step = max(dual_step, 0.0)
        primal_step = (basic.value[r] - (basic.high[r] if way > 0 else basic.low[r])) / element
        self.pivot_row.scatter(nonbasic.value, way * dual_step)
        self.pivot_column.scatter(basic.value, -primal_step)
        basic.value[r], nonbasic.value[s] = nonbasic.level(s) + primal_step, basic.level(r) + way * dual_step
        basic.stairs.climb(basic.variable[r], way)
        basic.stairs.climb(nonbasic.variable[s], direction)
        return dual_step
