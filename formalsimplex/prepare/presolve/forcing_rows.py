"""Rows judged by the range of their activity: empty, redundant and forcing rows.

A row is redundant if its bounds hold wherever its columns are within theirs, and forcing if it can be met only with
every column at the bound that favours it. A row that cannot be met stays, for the simplex to prove it.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from math import inf

from formalsimplex.places import AT_LOWER, AT_UPPER, BASIC

if not cython.compiled:
    from formalsimplex.prepare.presolve.draft import Draft, Solution, Step, at_most, mirrored
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column


def reduce_by_activity(draft: Draft, row: int) -> None:
    if not draft.knows_activity(row):
        return
    lower, upper = draft.lower[row], draft.upper[row]
    least, most = draft.activity.least(row), draft.activity.most(row)
    lower_holds, upper_holds = at_most(lower, least), at_most(most, upper)
    if lower_holds and upper_holds:
        drop_row(draft, row)
    elif at_most(upper, least):
        if at_most(least, upper):
            _force(draft, row, AT_UPPER)
    elif at_most(most, lower):
        if at_most(lower, most):
            _force(draft, row, AT_LOWER)
    elif lower_holds and lower > -inf:
        draft.set_bounds(row, -inf, upper)
    elif upper_holds and upper < inf:
        draft.set_bounds(row, lower, inf)


def _force(draft: Draft, row: int, side: int) -> None:
    lines = draft.lines
    draft.steps.append(ForcingRow(row, side))
    drop_row(draft, row)
    for k in range(lines.start[row], lines.end[row]):
        fix_column(draft, lines.other[k], mirrored(-side, lines.value[k]))


class ForcingRow(Step):
    def __init__(self, row: int, side: int) -> None:
        self.row, self.side = row, side

    def undo(self, solution: Solution) -> None:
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
