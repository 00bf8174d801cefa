"""A column with one entry is a slack: if it costs nothing, the logical of its row can do its work.

In an equation any singleton can be made to cost nothing, by subtracting a multiple of the row from the objective.
This is the simplest case of two variables that occur only as `keeper + ratio * partner`, and that merge into this
sum. Duplicate columns do the same.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.base.tolerances import PRESOLVE_PIVOT_SHARE

if not cython.compiled:
    from formalsimplex.base.arrays import Flags
    from formalsimplex.prepare.presolve.lines import difference
    from formalsimplex.prepare.presolve.presolve_matrix import (
        PresolveMatrix,
        PresolveStep,
        Solution,
        mirrored,
        resting_place,
        value_at,
    )
    from formalsimplex.prepare.presolve.removal import drop_row


def reduce_slack(lp: PresolveMatrix, column: int) -> None:
    row = lp.lines.other[lp.lines.start[column]]
    if lp.cost[column] == 0 or (
        lp.is_fixed(row) and not _is_penalty(lp, column) and lp.may_read(row) and may_move_cost(lp, column)
    ):
        merge_slack(lp, column)


def merge_slack(lp: PresolveMatrix, column: int) -> None:
    """Merge a singleton column into its row's logical. If it has a cost, the row must be an equation."""
    lines = lp.lines
    row, entry = lines.other[lines.start[column]], lines.value[lines.start[column]]
    dual = lp.cost[column] / entry
    if dual != 0:
        lp.subtract_from_costs(row, dual)
        lp.offset += dual * lp.lower[row]
    if lp.is_fixed(row):
        lp.stands_for[row] = lp.stands_for[column]
    merge(lp, row, column, -entry).dual = dual
    if lp.is_free(row):
        drop_row(lp, row)


def _is_penalty(lp: PresolveMatrix, column: int) -> bool:
    """Whether the column's cost holds it at its only bound.

    Moving such a cost to the row would start the solve with the penalty paid.
    """
    toward, away = (AT_LOWER, AT_UPPER) if lp.cost[column] > 0 else (AT_UPPER, AT_LOWER)
    return lp.has_bound(column, toward) and not lp.has_bound(column, away)


def may_move_cost(lp: PresolveMatrix, slack: int) -> bool:
    """Whether a multiple of a singleton column's row may be taken from the costs, to make that column cost nothing.

    The new costs must not grow large, nor take the starting basis further from dual feasibility.
    """
    lines = lp.lines
    row, entry = lines.other[lines.start[slack]], lines.value[lines.start[slack]]
    if abs(entry) < PRESOLVE_PIVOT_SHARE * lines.largest(row):
        return False
    harm, dual = 0, lp.cost[slack] / entry
    for k in range(lines.start[row], lines.end[row]):
        column = lines.other[k]
        harm += _infeasibility(lp, column, difference(lp.cost[column], dual * lines.value[k]))
        harm -= _infeasibility(lp, column, lp.cost[column])
    return harm <= 0


def _infeasibility(lp: PresolveMatrix, column: int, cost: float) -> int:
    """One if this cost would draw the column towards an infinite bound, or else zero."""
    return 1 if cost != 0 and not lp.has_bound(column, AT_LOWER if cost > 0 else AT_UPPER) else 0


def merge(lp: PresolveMatrix, keeper: int, partner: int, ratio: float) -> Merger:
    """Let the keeper stand for `keeper + ratio * partner`, and remove the partner."""
    lower, upper = lp.lower[keeper], lp.upper[keeper]
    step = Merger.__new__(Merger)
    step.keeper, step.partner, step.ratio, step.lower, step.upper, step.dual = keeper, partner, ratio, lower, upper, 0.0
    from_lower, from_upper = ratio * lp.lower[partner], ratio * lp.upper[partner]
    lp.set_bounds(keeper, lower + min(from_lower, from_upper), upper + max(from_lower, from_upper))
    lp.remove(partner)
    lp.record(step)
    return step


class Merger(PresolveStep):
    keeper: int
    partner: int
    ratio: float
    lower: float  # The keeper's own bounds.
    upper: float
    dual: float  # The multiple of the keeper's row that was taken from the objective.

    def postsolve(self, solution: Solution) -> None:
        place, reduced_cost = solution.statuses[self.keeper], solution.reduced_costs[self.keeper]
        if place == BASIC:
            self._split_basic(solution)
        elif place == AT_ZERO:
            solution.rest(self.partner, solution.lp.resting_place(self.partner))
            self._rest_keeper(solution, resting_place(self.lower, self.upper))
        else:
            solution.rest(self.partner, mirrored(place, self.ratio))
            self._rest_keeper(solution, place)
        solution.reduced_costs[self.partner] = self.ratio * reduced_cost
        solution.reduced_costs[self.keeper] = reduced_cost + self.dual

    def _split_basic(self, solution: Solution) -> None:
        """Split a basic sum: the keeper goes to a bound, unless that would take the partner beyond its own."""
        total = solution.values[self.keeper]
        self._rest_keeper(solution, resting_place(self.lower, self.upper))
        value = (total - solution.values[self.keeper]) / self.ratio
        lower, upper = solution.lp.lower[self.partner], solution.lp.upper[self.partner]
        if lower <= value <= upper or self.lower == self.upper:
            solution.put(self.partner, BASIC, value, 0.0)
        else:
            solution.rest(self.partner, AT_LOWER if value < lower else AT_UPPER)
            solution.put(self.keeper, BASIC, total - self.ratio * solution.values[self.partner], 0.0)

    def _rest_keeper(self, solution: Solution, place: int) -> None:
        solution.put(self.keeper, place, value_at(place, self.lower, self.upper), 0.0)

    def carry(self, statuses: Flags) -> None:
        if statuses[self.partner] == BASIC:
            statuses[self.keeper] = BASIC
