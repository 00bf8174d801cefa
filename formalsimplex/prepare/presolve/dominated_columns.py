"""A variable whose reduced cost has one sign in every dual solution belongs on the bound that this sign asks for.

The signs of the duals alone often settle it, as they do for an empty column. Beyond those, a singleton column without
an upper bound has `a y <= cost`, and one without a lower bound `a y >= cost`, which bounds its row's dual y further.
If only one row stops a column on the way that its cost favours, that row binds: `x <= M y` does if y has a cost.
A column that is pushed towards an infinite bound stays, for the simplex to prove what follows.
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
    from formalsimplex.base.workspace import zero_reals
    from formalsimplex.prepare.presolve.lines import Ranges, difference
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, PresolveStep, Solution, mirrored
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column
    from formalsimplex.prepare.presolve.singleton_columns import may_move_cost, merge_slack

NONE, SEVERAL = -1, -2


def reduce_by_dual_signs(lp: PresolveMatrix, column: int) -> None:
    """Move a column as far as it goes in a direction that its cost does not oppose, and at most one row does."""
    cost = lp.cost[column]
    down = _opponent(lp, column, AT_LOWER) if cost >= 0 else SEVERAL
    up = _opponent(lp, column, AT_UPPER) if cost <= 0 else SEVERAL
    if down == NONE or up == NONE:
        _push(lp, column, AT_LOWER if down == NONE else AT_UPPER)
    elif not (down >= 0 and _press(lp, column, down, AT_LOWER)) and up >= 0:
        _press(lp, column, up, AT_UPPER)


def _opponent(lp: PresolveMatrix, column: int, side: int) -> int:
    """The position of the one entry whose row limits the column's way towards `side`, or `NONE` or `SEVERAL`."""
    lines = lp.lines
    found = NONE
    for k in range(lines.start[column], lines.end[column]):
        row = lines.other[k]
        if lp.upper[row] < inf if side * lines.value[k] > 0 else lp.lower[row] > -inf:
            if found != NONE:
                return SEVERAL
            found = k
    return found


def _press(lp: PresolveMatrix, column: int, k: int, side: int) -> bool:
    """Make an equation of the row of entry k, if it stops the column before the column's own bound does.

    That is done only where the equation will remove a column: as a doubleton, or with this column as its slack.
    """
    lines = lp.lines
    row, entry = lines.other[k], lines.value[k]
    is_slack = lines.length(column) == 1 and lines.length(row) > 2 and lp.cost[column] != 0
    if lp.is_fixed(row) or not (is_slack or lines.length(row) == 2):
        return False
    if not (lp.has_bound(column, -side) and lp.is_implied(column, side)):
        return False
    if is_slack and not (lp.spend(lines.length(row)) and may_move_cost(lp, column)):
        return False
    lp.drop_bound(column, side)
    _make_equation(lp, row, mirrored(side, entry))
    if is_slack:
        merge_slack(lp, column)
    return True


def _push(lp: PresolveMatrix, column: int, side: int) -> None:
    lines = lp.lines
    if lp.has_bound(column, side):
        fix_column(lp, column, side)
    elif lp.cost[column] == 0:
        lp.remove(column)
        step = RelievingColumn.__new__(RelievingColumn)
        step.column, step.side = column, side
        lp.record(step)
        for k in range(lines.start[column], lines.end[column]):
            drop_row(lp, lines.other[k])


class RelievingColumn(PresolveStep):
    """A column that can meet all its rows, at no cost, by going far enough towards `side`."""

    column: int
    side: int

    def postsolve(self, solution: Solution) -> None:
        """Move the column just far enough to meet all its rows, by a ratio test."""
        lp, lines, column = solution.lp, solution.lines, self.column
        place = lp.resting_place(column)
        value = lp.bound(column, place)
        neediest = -1
        for k in range(lines.start[column], lines.end[column]):
            row = lines.other[k]
            bound = lp.bound(row, mirrored(-self.side, lines.value[k]))
            needed = (bound - solution.values[row]) / lines.value[k]
            if self.side * needed > self.side * value:
                value, neediest = needed, k
        if neediest >= 0:
            solution.statuses[lines.other[neediest]] = mirrored(-self.side, lines.value[neediest])
        solution.put(column, BASIC if neediest >= 0 else place, value, 0.0)
        solution.add_to_activities(column, value)


def reduce_by_dual_bounds(lp: PresolveMatrix) -> None:
    """Bound the duals by the singleton columns, and fix each variable whose reduced cost then has a known sign.

    The singleton columns stay in the model, since the bounds rest on them.
    """
    lines = lp.lines
    duals = _dual_signs(lp)
    for column in range(lines.columns):
        if lines.length(column) == 1 and not lines.removed[column]:
            _bound_dual(lp, duals, column)
    _fix_dominated(lp, duals)
    for row in range(lines.columns, lines.count):
        if duals.low[row] > PRESOLVE_STRICT_MARGIN:
            _make_equation(lp, row, AT_LOWER)
        elif duals.high[row] < -PRESOLVE_STRICT_MARGIN:
            _make_equation(lp, row, AT_UPPER)


def _dual_signs(lp: PresolveMatrix) -> Ranges:
    duals = Ranges(zero_reals(lp.lines.count), zero_reals(lp.lines.count))
    for row in range(lp.lines.columns, lp.lines.count):
        duals.low[row] = -inf if lp.upper[row] < inf else 0.0
        duals.high[row] = inf if lp.lower[row] > -inf else 0.0
    return duals


def _bound_dual(lp: PresolveMatrix, duals: Ranges, column: int) -> None:
    least = lp.cost[column] if lp.lower[column] == -inf else -inf
    most = lp.cost[column] if lp.upper[column] == inf else inf
    duals.measure(lp.lines, column, least, most)
    duals.narrow(lp.lines, column, least, most)


def _fix_dominated(lp: PresolveMatrix, duals: Ranges) -> None:
    """Fix the columns that have become dominated, among those with an entry in a row whose dual was narrowed."""
    lines = lp.lines
    affected = duals.crossing_narrowed(lines)
    for column in range(lines.columns):
        if affected[column] and lines.length(column) > 1:
            duals.measure(lines, column, -inf, inf)
            if difference(duals.most(column), lp.cost[column]) <= 0 and lp.has_bound(column, AT_LOWER):
                fix_column(lp, column, AT_LOWER)
            elif difference(duals.least(column), lp.cost[column]) >= 0 and lp.has_bound(column, AT_UPPER):
                fix_column(lp, column, AT_UPPER)


def _make_equation(lp: PresolveMatrix, row: int, side: int) -> None:
    if not lp.is_fixed(row):
        bound = lp.bound(row, side)
        lp.set_bounds(row, bound, bound)
        step = BindingRow.__new__(BindingRow)
        step.row, step.side = row, side
        lp.record(step)


class BindingRow(PresolveStep):
    """An inequality that became an equation."""

    row: int
    side: int

    def postsolve(self, solution: Solution) -> None:
        if solution.statuses[self.row] != BASIC:
            solution.statuses[self.row] = self.side
