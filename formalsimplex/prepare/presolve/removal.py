"""Fixed columns and rows that bind nothing: the two removals in which the other reductions end."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import BASIC

if not cython.compiled:
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, PresolveStep, Solution


def fix_column(lp: PresolveMatrix, column: int, place: int) -> None:
    """Make a column nonbasic for good. Its terms move to the rows' bounds and to the objective's offset."""
    lines = lp.lines
    value = lp.bound(column, place)
    if value != 0:
        lp.offset += lp.cost[column] * value
        for k in range(lines.start[column], lines.end[column]):
            lp.shift_bounds(lines.other[k], lines.value[k] * value)
    lp.remove(column)
    lp.steps.append(FixedColumn(column, place))


class FixedColumn(PresolveStep):
    def __init__(self, column: int, place: int) -> None:
        self.column, self.place = column, place

    def postsolve(self, solution: Solution) -> None:
        value = solution.lp.bound(self.column, self.place)
        solution.put(self.column, self.place, value, solution.reduced_cost(self.column))
        if value != 0:
            solution.add_to_activities(self.column, value)


def drop_row(lp: PresolveMatrix, row: int) -> None:
    """Make a row's logical basic for good."""
    lp.remove(row)
    lp.steps.append(DroppedRow(row))


class DroppedRow(PresolveStep):
    def __init__(self, row: int) -> None:
        self.row = row

    def postsolve(self, solution: Solution) -> None:
        solution.put(self.row, BASIC, solution.activity(self.row), 0.0)
