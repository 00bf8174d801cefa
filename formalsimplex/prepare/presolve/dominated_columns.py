"""A variable whose price has one sign in every dual solution belongs on the bound that this sign asks for.

The signs of the duals alone often settle it, as they do for an empty column. Beyond those, a singleton column without
an upper bound has `a y <= cost`, and one without a lower bound `a y >= cost`, which bounds its row's dual y further.
A column that is pushed towards an infinite bound stays, for the simplex to prove what follows.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

from formalsimplex.base.arrays import flags, reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.tolerances import PRESOLVE_STRICT_MARGIN

if not cython.compiled:
    from formalsimplex.prepare.presolve.draft import Draft, PresolveStep, Solution, mirrored
    from formalsimplex.prepare.presolve.lines import Ranges, difference
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column


def reduce_by_dual_signs(draft: Draft, column: int) -> None:
    """Move a column as far as it goes in a direction that neither its cost nor any row opposes."""
    cost = draft.cost[column]
    if cost >= 0 and _is_unopposed(draft, column, AT_LOWER):
        _push(draft, column, AT_LOWER)
    elif cost <= 0 and _is_unopposed(draft, column, AT_UPPER):
        _push(draft, column, AT_UPPER)


def _is_unopposed(draft: Draft, column: int, side: int) -> bool:
    lines = draft.lines
    for k in range(lines.start[column], lines.end[column]):
        if draft.has_bound(lines.other[k], mirrored(side, lines.value[k])):
            return False
    return True


def _push(draft: Draft, column: int, side: int) -> None:
    lines = draft.lines
    if draft.has_bound(column, side):
        fix_column(draft, column, side)
    elif draft.cost[column] == 0:
        draft.remove(column)
        draft.steps.append(RelievingColumn(column, side))
        for k in range(lines.start[column], lines.end[column]):
            drop_row(draft, lines.other[k])


class RelievingColumn(PresolveStep):
    """A column that can meet all its rows, at no cost, by going far enough towards `side`."""

    def __init__(self, column: int, side: int) -> None:
        self.column, self.side = column, side

    def postsolve(self, solution: Solution) -> None:
        """A ratio test: the column goes just as far as its neediest row asks."""
        draft, lines, column = solution.draft, solution.lines, self.column
        place = draft.resting_place(column)
        value = draft.bound(column, place)
        neediest = -1
        for k in range(lines.start[column], lines.end[column]):
            row = lines.other[k]
            bound = draft.bound(row, mirrored(-self.side, lines.value[k]))
            needed = (bound - solution.values[row]) / lines.value[k]
            if self.side * needed > self.side * value:
                value, neediest = needed, k
        if neediest >= 0:
            solution.statuses[lines.other[neediest]] = mirrored(-self.side, lines.value[neediest])
        solution.put(column, BASIC if neediest >= 0 else place, value, 0.0)
        solution.add_to_activities(column, value)


def reduce_by_dual_bounds(draft: Draft) -> None:
    """Bound the duals by the singleton columns, and act on the prices that this signs.

    The singletons are the proof, so they themselves stay.
    """
    lines = draft.lines
    duals = _dual_signs(draft)
    for column in range(lines.columns):
        if lines.length(column) == 1 and not lines.removed[column]:
            _bound_dual(draft, duals, column)
    _fix_dominated(draft, duals)
    for row in range(lines.columns, lines.count):
        if duals.low[row] > PRESOLVE_STRICT_MARGIN:
            _make_equation(draft, row, AT_LOWER)
        elif duals.high[row] < -PRESOLVE_STRICT_MARGIN:
            _make_equation(draft, row, AT_UPPER)


def _dual_signs(draft: Draft) -> Ranges:
    duals = Ranges(reals(draft.lines.count), reals(draft.lines.count))
    for row in range(draft.lines.columns, draft.lines.count):
        duals.low[row] = -inf if draft.upper[row] < inf else 0.0
        duals.high[row] = inf if draft.lower[row] > -inf else 0.0
    return duals


def _bound_dual(draft: Draft, duals: Ranges, column: int) -> None:
    least = draft.cost[column] if draft.lower[column] == -inf else -inf
    most = draft.cost[column] if draft.upper[column] == inf else inf
    duals.measure(draft.lines, column)
    duals.narrow(draft.lines, column, least, most)


def _fix_dominated(draft: Draft, duals: Ranges) -> None:
    """Look again at the columns that have an entry in a row whose dual has been narrowed."""
    lines = draft.lines
    affected = flags(lines.columns)
    for row in range(lines.columns, lines.count):
        if duals.narrowed[row]:
            for k in range(lines.start[row], lines.end[row]):
                affected[lines.other[k]] = True
    for column in range(lines.columns):
        if affected[column] and lines.length(column) > 1:
            duals.measure(lines, column)
            if difference(duals.most(column), draft.cost[column]) <= 0 and draft.has_bound(column, AT_LOWER):
                fix_column(draft, column, AT_LOWER)
            elif difference(duals.least(column), draft.cost[column]) >= 0 and draft.has_bound(column, AT_UPPER):
                fix_column(draft, column, AT_UPPER)


def _make_equation(draft: Draft, row: int, side: int) -> None:
    if not draft.is_fixed(row):
        bound = draft.bound(row, side)
        draft.set_bounds(row, bound, bound)
        draft.steps.append(BindingRow(row, side))


class BindingRow(PresolveStep):
    """An inequality that became an equation."""

    def __init__(self, row: int, side: int) -> None:
        self.row, self.side = row, side

    def postsolve(self, solution: Solution) -> None:
        if solution.statuses[self.row] != BASIC:
            solution.statuses[self.row] = self.side
