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
from formalsimplex.tolerances import PRESOLVE_STRICT_MARGIN

if not cython.compiled:
    from formalsimplex.prepare.presolve.draft import Draft, PresolveStep, Solution, at_most, mirrored
    from formalsimplex.prepare.presolve.lines import Ranges
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column


def reduce_by_activity(draft: Draft, row: int) -> None:
    if not draft.knows_activity(row):
        return
    lower, upper = draft.lower[row], draft.upper[row]
    least, most = draft.activity.least(row), draft.activity.most(row)
    if at_most(lower, least) and at_most(most, upper):
        drop_row(draft, row)
    elif at_most(upper, least) and at_most(least, upper):
        _force(draft, row, AT_UPPER)
    elif at_most(most, lower) and at_most(lower, most):
        _force(draft, row, AT_LOWER)


def drop_implied_rows(draft: Draft) -> None:
    """Drop the rows that are slack everywhere within the bounds which the rows imply for the columns.

    A row may have helped to imply those bounds, but a polyhedron is the same without all the constraints that are
    nowhere tight on it.
    """
    lines = draft.lines
    implied = Ranges(draft.lower.copy(), draft.upper.copy())
    for row in range(lines.columns, lines.count):
        lower, upper = draft.lower[row], draft.upper[row]
        if not lines.removed[row] and draft.knows_activity(row) and draft.activity.can_imply(row, lower, upper):
            implied.measure(lines, row)
            implied.narrow(lines, row, lower, upper)
    for row in range(lines.columns, lines.count):
        if not (lines.removed[row] or draft.is_fixed(row)):
            implied.measure(lines, row)
            least, most = implied.least(row), implied.most(row)
            if _is_clear_of(draft.lower[row], least) and _is_clear_of(-draft.upper[row], -most):
                drop_row(draft, row)


def _is_clear_of(lower: float, least: float) -> bool:
    return lower == -inf or least - lower > PRESOLVE_STRICT_MARGIN * (1 + abs(lower))


def _force(draft: Draft, row: int, side: int) -> None:
    lines = draft.lines
    draft.steps.append(ForcingRow(row, side))
    drop_row(draft, row)
    for k in range(lines.start[row], lines.end[row]):
        fix_column(draft, lines.other[k], mirrored(-side, lines.value[k]))


class ForcingRow(PresolveStep):
    def __init__(self, row: int, side: int) -> None:
        self.row, self.side = row, side

    def postsolve(self, solution: Solution) -> None:
        """A dual ratio test: the row's dual grows until every column's price suits the bound it was forced to."""
        lines = solution.lines
        dual, entering = 0.0, -1
        for k in range(lines.start[self.row], lines.end[self.row]):
            needed = solution.prices[lines.other[k]] / lines.value[k]
            if self.side * needed < self.side * dual:
                dual, entering = needed, lines.other[k]
        if entering < 0:
            return
        for k in range(lines.start[self.row], lines.end[self.row]):
            solution.prices[lines.other[k]] -= dual * lines.value[k]
        solution.put(entering, BASIC, solution.values[entering], 0.0)
        solution.put(self.row, self.side, solution.values[self.row], dual)
