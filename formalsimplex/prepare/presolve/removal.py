"""Fixed columns and rows that bind nothing: the two removals in which the other reductions end."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import BASIC

if not cython.compiled:
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, Solution


def fix_column(lp: PresolveMatrix, column: int, place: int) -> None:
    """Make a column nonbasic for good. Its terms move to the rows' bounds and to the objective's offset."""
    lines = lp.lines
    value = lp.bound(column, place)
    if value != 0:
        lp.offset += lp.cost[column] * value
        for k in range(lines.start[column], lines.end[column]):
            lp.shift_bounds(lines.other[k], lines.value[k] * value)
    lp.settle(column, place)


def drop_row(lp: PresolveMatrix, row: int) -> None:
    """Make a row's logical basic for good."""
    lp.settle(row, BASIC)


def restore_settled(solution: Solution, first: int, stop: int) -> None:
    """Postsolve a stretch of the fixed columns and dropped rows, from the last to the first."""
    lp = solution.lp
    for position in range(stop - 1, first - 1, -1):
        line, place = lp.settled[position], lp.places[position]
        if place == BASIC:
            solution.put(line, BASIC, solution.activity(line), 0.0)
        else:
            solution.put(line, place, lp.bound(line, place), solution.reduced_cost(line))
            if solution.values[line] != 0:
                solution.add_to_activities(line, solution.values[line])
