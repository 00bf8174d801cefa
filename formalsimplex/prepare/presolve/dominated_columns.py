"""A variable whose price has one sign in every dual solution belongs on the bound that this sign asks for.

The signs of the duals alone often settle it, as they do for an empty column. Beyond those, a column without an upper
bound has `a @ y <= cost`, and one without a lower bound `a @ y >= cost`, which bounds the duals y further. A column
that is pushed towards an infinite bound stays, for the simplex to prove what follows.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from math import inf

from formalsimplex.arrays import flags, ints, reals
from formalsimplex.places import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.tolerances import PRESOLVE_STRICT_PRICE

if not cython.compiled:
    from formalsimplex.prepare.presolve.draft import Draft, Solution, Step, mirrored, resting_place, value_at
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
        if _has_bound(draft, lines.other[k], AT_UPPER if side * lines.value[k] > 0 else AT_LOWER):
            return False
    return True


def _has_bound(draft: Draft, variable: int, side: int) -> bool:
    return bool(draft.lower[variable] > -inf if side == AT_LOWER else draft.upper[variable] < inf)


def _push(draft: Draft, column: int, side: int) -> None:
    lines = draft.lines
    if _has_bound(draft, column, side):
        fix_column(draft, column, side)
    elif draft.cost[column] == 0:
        draft.remove(column)
        draft.steps.append(RelievingColumn(column, side))
        for k in range(lines.start[column], lines.end[column]):
            drop_row(draft, lines.other[k])


class RelievingColumn(Step):
    """A column that can meet all its rows, at no cost, by going far enough towards `side`."""

    def __init__(self, column: int, side: int) -> None:
        self.column, self.side = column, side

    def undo(self, solution: Solution) -> None:
        """A ratio test: the column goes just as far as its neediest row asks."""
        draft, lines, column = solution.draft, solution.lines, self.column
        place = resting_place(draft.lower[column], draft.upper[column])
        value = value_at(place, draft.lower[column], draft.upper[column])
        neediest = -1
        for k in range(lines.start[column], lines.end[column]):
            row = lines.other[k]
            bound = value_at(mirrored(-self.side, lines.value[k]), draft.lower[row], draft.upper[row])
            needed = (bound - solution.values[row]) / lines.value[k]
            if self.side * needed > self.side * value:
                value, neediest = needed, k
        if neediest >= 0:
            solution.places[lines.other[neediest]] = mirrored(-self.side, lines.value[neediest])
        solution.put(column, BASIC if neediest >= 0 else place, value, 0.0)
        solution.add_to_activities(column, value)


class DualBounds:
    """Bounds on the duals that the columns imply, and the reductions that they allow.

    A price that may be zero allows a reduction only while the columns that prove it stay in the model. That is easy
    to see to for singletons. Prices that are never zero need no such care: a polyhedron is the same without all the
    constraints that are nowhere tight on it.
    """

    def __init__(self, draft: Draft) -> None:
        self.draft, self.lines = draft, draft.lines
        count = self.lines.count
        self.low, self.high = reals(count), reals(count)
        # One more than the column that gave each bound, and zero where none did.
        self.low_giver, self.high_giver = ints(count), ints(count)
        self.doubtful = flags(count)  # Columns with a dual whose bounds are tighter than when they were last judged.
        self.sums = Ranges(self.low, self.high)

    def reduce(self) -> None:
        draft, lines = self.draft, self.lines
        for row in range(lines.columns, lines.count):
            self.low[row] = -inf if draft.upper[row] < inf else 0.0
            self.high[row] = inf if draft.lower[row] > -inf else 0.0
        for column in range(lines.columns):
            if not lines.removed[column] and lines.length(column) == 1:
                self._bound_duals(column)
        self._fix_columns(0.0)
        for column in range(lines.columns):
            if not lines.removed[column] and lines.length(column) > 1:
                self._bound_duals(column)
        self._fix_columns(PRESOLVE_STRICT_PRICE)
        self._make_equations()

    def _bound_duals(self, column: int) -> None:
        draft, lines, sums = self.draft, self.lines, self.sums
        least = draft.cost[column] if draft.lower[column] == -inf else -inf
        most = draft.cost[column] if draft.upper[column] == inf else inf
        if least == -inf and most == inf:
            return
        sums.measure(lines, column)
        if (most == inf or sums.least_infinite[column] > 1) and (least == -inf or sums.most_infinite[column] > 1):
            return
        for k in range(lines.start[column], lines.end[column]):
            row = lines.other[k]
            low = sums.implied_low(column, row, lines.value[k], least, most)
            high = sums.implied_high(column, row, lines.value[k], least, most)
            if self.low[row] < low <= self.high[row]:
                self.low[row], self.low_giver[row] = low, column + 1
                self.doubtful[row] = True
            if self.low[row] <= high < self.high[row]:
                self.high[row], self.high_giver[row] = high, column + 1
                self.doubtful[row] = True

    def _fix_columns(self, margin: float) -> None:
        lines = self.lines
        for row in range(lines.columns, lines.count):
            if self.doubtful[row]:
                self.doubtful[row] = False
                for k in range(lines.start[row], lines.end[row]):
                    self.doubtful[lines.other[k]] = True
        for column in range(lines.columns):
            if self.doubtful[column] and not self._is_proof(column):
                self._fix_if_dominated(column, margin)
            self.doubtful[column] = False

    def _is_proof(self, column: int) -> bool:
        if self.lines.length(column) != 1:
            return False
        row = self.lines.other[self.lines.start[column]]
        return bool(self.low_giver[row] == column + 1 or self.high_giver[row] == column + 1)

    def _fix_if_dominated(self, column: int, margin: float) -> None:
        draft, cost = self.draft, self.draft.cost[column]
        self.sums.measure(self.lines, column)
        margin *= 1 + abs(cost)
        if difference(self.sums.most(column), cost) <= -margin and draft.lower[column] > -inf:
            fix_column(draft, column, AT_LOWER)
        elif difference(self.sums.least(column), cost) >= margin and draft.upper[column] < inf:
            fix_column(draft, column, AT_UPPER)

    def _make_equations(self) -> None:
        draft, lines = self.draft, self.lines
        for row in range(lines.columns, lines.count):
            side = AT_LOWER if self.low[row] > 0 else AT_UPPER
            is_signed = self.low[row] > PRESOLVE_STRICT_PRICE or self.high[row] < -PRESOLVE_STRICT_PRICE
            if is_signed and not draft.is_fixed(row):
                bound = value_at(side, draft.lower[row], draft.upper[row])
                draft.set_bounds(row, bound, bound)
                draft.steps.append(BindingRow(row, side))


class BindingRow(Step):
    """An inequality that became an equation."""

    def __init__(self, row: int, side: int) -> None:
        self.row, self.side = row, side

    def undo(self, solution: Solution) -> None:
        if solution.places[self.row] != BASIC:
            solution.places[self.row] = self.side
