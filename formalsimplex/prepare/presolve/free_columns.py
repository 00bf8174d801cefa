"""A column that is free, or whose bounds its rows imply, can be basic for good: pivot it in and drop its row.

With the pivot `a` in the row `r = a x + rest`, put `x = t - rest / a` everywhere. The new variable `t = r / a` has
the entries and the cost of x and the bounds of the row, so it simply takes over x's column. If the row is an
equation, t is fixed and leaves too. If x was a singleton, t is an empty column.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.tolerances import PRESOLVE_PIVOT_SHARE

if not cython.compiled:
    from formalsimplex.base.arrays import Flags
    from formalsimplex.prepare.presolve.lines import MatrixLines
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, PresolveStep, Solution, mirrored
    from formalsimplex.prepare.presolve.removal import fix_column

# A substitution may add this many entries more than it removes. It may add none if it only trades a column with two
# bounds, which the formal side flips for nothing, for the logical of an inequality.
MAX_FILL = 10
# The overlap of a larger update with the present entries is not worth counting.
LARGEST_COUNTED_UPDATE = 200
# Columns up to this length go first, since each substitution lengthens its neighbours.
SHORT_COLUMN = 2


def substitute_free_columns(lp: PresolveMatrix) -> None:
    lines = lp.lines
    for column in range(lines.columns):
        if not lines.removed[column] and lines.length(column) <= SHORT_COLUMN:
            reduce_free_column(lp, column)
    for column in range(lines.columns):
        if not lines.removed[column] and lines.length(column) > SHORT_COLUMN:
            reduce_free_column(lp, column)


def reduce_free_column(lp: PresolveMatrix, column: int) -> None:
    if not (lp.is_implied(column, AT_LOWER) and lp.is_implied(column, AT_UPPER)):
        return
    k = _choose_pivot(lp, column)
    if k >= 0 and is_affordable(lp, lp.lines.other[k], column) and _fills_little(lp, column, k):
        substitute(lp, column, k)


def _choose_pivot(lp: PresolveMatrix, column: int) -> int:
    """The position of the column's stable entry that causes least fill, or -1. Ties go to the shorter row."""
    lines = lp.lines
    largest = lines.largest(column)
    best, least_fill, least_length = -1, LARGEST_COUNTED_UPDATE, 0
    for k in range(lines.start[column], lines.end[column]):
        row, size = lines.other[k], abs(lines.value[k])
        fill = _most_fill(lp, row, column)
        is_better = fill < least_fill or (fill == least_fill and lines.length(row) < least_length)
        if is_better and (size >= PRESOLVE_PIVOT_SHARE * largest or _leads_row(lp, row, size)):
            best, least_fill, least_length = k, fill, lines.length(row)
    return best


def _leads_row(lp: PresolveMatrix, row: int, size: float) -> bool:
    return lp.spend(lp.lines.length(row)) and size >= PRESOLVE_PIVOT_SHARE * lp.lines.largest(row)


def _most_fill(lp: PresolveMatrix, row: int, column: int) -> int:
    """The most entries that this substitution can add to the matrix, net of those that it removes."""
    across, down = lp.lines.length(row), lp.lines.length(column) - 1
    return (across - 1) * down - across - (down if lp.is_fixed(row) else 0)


def _fills_little(lp: PresolveMatrix, column: int, k: int) -> bool:
    lines = lp.lines
    row = lines.other[k]
    is_boxed = lp.has_bound(column, AT_LOWER) and lp.has_bound(column, AT_UPPER)
    fill, allowed = _most_fill(lp, row, column), 0 if is_boxed and not lp.is_fixed(row) else MAX_FILL
    if fill > allowed:
        if lines.crossing_length(row) < lines.crossing_length(column):
            fill -= _overlap(lines, row, column)
        else:
            fill -= _overlap(lines, column, row)
    return fill <= allowed


def _overlap(lines: MatrixLines, first: int, second: int) -> int:
    """How many places of the update by a row and a column, in either order, hold an entry already."""
    lines.spread_out(second, 1.0)
    lines.spread[first] = 0.0
    count = 0
    for k in range(lines.start[first], lines.end[first]):
        target = lines.other[k]
        if target != second:
            for position in range(lines.start[target], lines.end[target]):
                count += 1 if lines.spread[lines.other[position]] != 0 else 0
    lines.spread_out(second, 0.0)
    return count


def is_affordable(lp: PresolveMatrix, row: int, column: int) -> bool:
    """Charge the reading that this substitution takes, and say whether there is effort left for it."""
    lines = lp.lines
    return lp.spend(lines.length(row)) and lp.spend(min(lines.crossing_length(row), lines.crossing_length(column)))


def substitute(lp: PresolveMatrix, column: int, k: int) -> None:
    """Pivot on the column's entry k. The column's own bounds are forgotten."""
    lines = lp.lines
    row, pivot = lines.other[k], lines.value[k]
    lines.delete(column, k)
    lp.remove(row)
    lp.subtract_from_costs(row, lp.cost[column] / pivot)
    if lines.crossing_length(row) < lines.crossing_length(column):
        _update(lines, row, column, pivot)
    else:
        _update(lines, column, row, pivot)
    from_lower, from_upper = lp.lower[row] / pivot, lp.upper[row] / pivot
    lp.set_bounds(column, min(from_lower, from_upper), max(from_lower, from_upper))
    lp.stands_for[column] = lp.stands_for[row]
    step = Substitution.__new__(Substitution)
    step.row, step.column, step.pivot = row, column, pivot
    lp.record(step)
    if lp.is_fixed(column):
        fix_column(lp, column, AT_LOWER)
    else:
        lp.touch_crossing(column)


def _update(lines: MatrixLines, first: int, second: int, pivot: float) -> None:
    """Subtract the product of a row and a column, in either order, working along the lines that cross the first."""
    if lines.length(second) > 0:
        for k in range(lines.start[first], lines.end[first]):
            lines.add_multiple(lines.other[k], second, -lines.value[k] / pivot)


class Substitution(PresolveStep):
    row: int
    column: int
    pivot: float

    def postsolve(self, solution: Solution) -> None:
        place, value = solution.statuses[self.column], solution.values[self.column]
        reduced_cost = solution.reduced_costs[self.column]
        solution.put(self.row, mirrored(place, self.pivot), value * self.pivot, reduced_cost / self.pivot)
        solution.put(self.column, BASIC, value - solution.activity(self.row) / self.pivot, 0.0)

    def carry(self, statuses: Flags) -> None:
        statuses[self.column] = BASIC if statuses[self.row] == BASIC else mirrored(statuses[self.row], self.pivot)
