"""Rows judged by the range of their activity: empty, redundant and forcing rows.

A row is redundant if its bounds hold wherever its columns are within theirs, and forcing if it can be met only with
every column at the bound that favours it. A row that cannot be met stays, for the simplex to prove it.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.tolerances import PRESOLVE_STRICT_MARGIN

if not cython.compiled:
    from formalsimplex.prepare.presolve.lines import Ranges
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, PresolveStep, Solution, at_most, mirrored
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column


def reduce_by_activity(lp: PresolveMatrix, row: int) -> None:
    if not lp.knows_activity(row):
        return
    lower, upper = lp.lower[row], lp.upper[row]
    least, most = lp.activity.least(row), lp.activity.most(row)
    if at_most(lower, least) and at_most(most, upper):
        drop_row(lp, row)
    elif at_most(upper, least) and at_most(least, upper):
        _force(lp, row, AT_UPPER)
    elif at_most(most, lower) and at_most(lower, most):
        _force(lp, row, AT_LOWER)


def drop_implied_rows(lp: PresolveMatrix) -> None:
    """Drop the rows that are slack everywhere within the bounds which the rows imply for the columns.

    A row may have helped to imply those bounds, but a polyhedron is the same without all the constraints that are
    nowhere tight on it.
    """
    lines = lp.lines
    implied = Ranges(lp.lower.copy(), lp.upper.copy())
    for row in range(lines.columns, lines.count):
        lower, upper = lp.lower[row], lp.upper[row]
        if not lines.removed[row] and lp.knows_activity(row) and lp.activity.can_imply(row):
            implied.measure(lines, row, lower, upper)
            implied.narrow(lines, row, lower, upper)
    affected = implied.crossing_narrowed(lines)
    for row in range(lines.columns, lines.count):
        if affected[row] and not lp.is_fixed(row):
            implied.measure(lines, row, -inf, inf)
            least, most = implied.least(row), implied.most(row)
            if is_clear_of(lp.lower[row], least) and is_clear_of(-lp.upper[row], -most):
                drop_row(lp, row)


def is_clear_of(lower: float, least: float) -> bool:
    """Whether a sum that is at least `least` stays clearly above this lower bound."""
    return lower == -inf or least - lower > PRESOLVE_STRICT_MARGIN * (1 + abs(lower))


def _force(lp: PresolveMatrix, row: int, side: int) -> None:
    lines = lp.lines
    step = ForcingRow.__new__(ForcingRow)
    step.row, step.side = row, side
    lp.record(step)
    drop_row(lp, row)
    for k in range(lines.start[row], lines.end[row]):
        fix_column(lp, lines.other[k], mirrored(-side, lines.value[k]))


class ForcingRow(PresolveStep):
    row: int
    side: int

    def postsolve(self, solution: Solution) -> None:
        """Find the row's dual by a ratio test: the least at which each reduced cost suits its column's forced bound."""
        lines = solution.lines
        dual, entering = 0.0, -1
        for k in range(lines.start[self.row], lines.end[self.row]):
            needed = solution.reduced_costs[lines.other[k]] / lines.value[k]
            if self.side * needed < self.side * dual:
                dual, entering = needed, lines.other[k]
        if entering < 0:
            return
        for k in range(lines.start[self.row], lines.end[self.row]):
            solution.reduced_costs[lines.other[k]] -= dual * lines.value[k]
        solution.put(entering, BASIC, solution.values[entering], 0.0)
        solution.put(self.row, self.side, solution.values[self.row], dual)
