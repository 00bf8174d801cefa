"""Stuffing: a row whose columns are all singletons is a continuous knapsack, which the cheapest columns fill first.

A column goes to the bound that adds most if the row still has room after it and all cheaper ones. The same holds from
the dear end, with the signs turned. Only the column at the margin and its neighbours stay, for the other reductions.
The row's dual then lies between the unit costs of the two fixed groups, so postsolve has nothing to mend.

G. Gamrath, T. Koch, A. Martin, M. Miltenberger and D. Weninger, "Progress in presolving for mixed integer programming",
Mathematical Programming Computation 7 (2015), 367-398.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_flags, zero_reals
    from formalsimplex.prepare.presolve.forcing_rows import is_clear_of
    from formalsimplex.prepare.presolve.lines import MatrixLines
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, mirrored
    from formalsimplex.prepare.presolve.removal import fix_column


def stuff_singleton_columns(lp: PresolveMatrix) -> None:
    order = _by_unit_cost(lp)
    if len(order):
        _stuff(lp, order, AT_UPPER)
        _stuff(lp, np.ascontiguousarray(order[::-1]), AT_LOWER)


def _by_unit_cost(lp: PresolveMatrix) -> Ints:
    """The columns of all knapsack rows, sorted by their cost for a unit of their row's activity."""
    lines = lp.lines
    columns, unit_costs, count = spare_ints(lp.size), spare_reals(lp.size), 0
    for row in range(lines.columns, lines.count):
        if not lines.removed[row] and _has_only_singletons(lines, row):
            for k in range(lines.start[row], lines.end[row]):
                columns[count], unit_costs[count] = lines.other[k], lp.cost[lines.other[k]] / lines.value[k]
                count += 1
    if count == 0:
        return columns[:0]
    return np.asarray(columns).take(np.argsort(unit_costs[:count], kind="stable"))


def _has_only_singletons(lines: MatrixLines, row: int) -> bool:
    for k in range(lines.start[row], lines.end[row]):
        if lines.length(lines.other[k]) > 1:
            return False
    return True


def _stuff(lp: PresolveMatrix, order: Ints, side: int) -> None:
    """Push each row's activity towards `side` with its columns in this order, until one does not fit."""
    lines = lp.lines
    later, is_full = _least_of_later_columns(lp, order, side), zero_flags(lines.count)
    for i in range(len(order)):
        column = order[i]
        row, rate = lines.other[lines.start[column]], side * lines.value[lines.start[column]]
        if lines.removed[column] or is_full[row]:
            continue
        # A column that gains may fill the row to its far bound, and one that costs only to its near bound.
        limit = side * lp.bound(row, side if lp.cost[column] / rate <= 0 else -side)
        place = mirrored(AT_UPPER, rate)
        if lp.has_bound(column, place) and is_clear_of(-limit, -later[i] - rate * lp.bound(column, place)):
            fix_column(lp, column, place)
        else:
            is_full[row] = True


def _least_of_later_columns(lp: PresolveMatrix, order: Ints, side: int) -> Reals:
    """For each column of the order, the least that the later ones of its row add to `side` times the activity."""
    lines = lp.lines
    later, total = spare_reals(len(order)), zero_reals(lines.count)
    for i in range(len(order) - 1, -1, -1):
        column = order[i]
        if not lines.removed[column]:
            row, rate = lines.other[lines.start[column]], side * lines.value[lines.start[column]]
            later[i] = total[row]
            total[row] += rate * lp.bound(column, mirrored(AT_LOWER, rate))
    return later
