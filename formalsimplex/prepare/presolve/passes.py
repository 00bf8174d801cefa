"""Compiled loops over a presolve matrix: working off its queue, copying out what is left, and undoing its steps."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.prepare.presolve.dominated_columns import reduce_by_dual_signs
    from formalsimplex.prepare.presolve.doubleton_equations import reduce_doubleton_equation
    from formalsimplex.prepare.presolve.forcing_rows import reduce_by_activity
    from formalsimplex.prepare.presolve.free_columns import reduce_free_column
    from formalsimplex.prepare.presolve.lines import MatrixLines
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, Solution
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column, restore_settled
    from formalsimplex.prepare.presolve.singleton_columns import reduce_slack
    from formalsimplex.prepare.presolve.singleton_rows import reduce_singleton_row


def work_off_queue(lp: PresolveMatrix) -> None:
    """Try the cheap reductions on every line that has changed, until none has."""
    lp.start_round()
    while lp.head != lp.tail:
        line = lp.dequeue()
        if lp.lines.removed[line]:
            continue
        if line < lp.lines.columns:
            _examine_column(lp, line)
        else:
            _examine_row(lp, line)


def reduce_singleton_rows(lp: PresolveMatrix) -> None:
    for row in range(lp.lines.columns, lp.lines.count):
        if lp.lines.length(row) == 1:
            reduce_singleton_row(lp, row)


def _examine_row(lp: PresolveMatrix, row: int) -> None:
    length = lp.lines.length(row)
    if lp.is_free(row):
        drop_row(lp, row)
    elif length == 1:
        reduce_singleton_row(lp, row)
    else:
        reduce_by_activity(lp, row)
        if length == 2 and not lp.lines.removed[row] and lp.is_fixed(row):
            reduce_doubleton_equation(lp, row)


def _examine_column(lp: PresolveMatrix, column: int) -> None:
    lines = lp.lines
    if lp.is_fixed(column):
        fix_column(lp, column, AT_LOWER)
    elif lp.may_read(column):
        reduce_by_dual_signs(lp, column)
    if lines.length(column) == 1 and not lines.removed[column]:
        reduce_free_column(lp, column)
    if lines.length(column) == 1 and not lines.removed[column]:
        reduce_slack(lp, column)


def remaining_matrix(lines: MatrixLines, columns: Ints, rows: Ints) -> Matrix:
    """The matrix of the lines that are left, which `columns` and `rows` list."""
    new_row, start = zero_ints(lines.count), zero_ints(len(columns) + 1)
    for i in range(len(rows)):
        new_row[rows[i]] = i
    for j in range(len(columns)):
        start[j + 1] = start[j] + lines.length(columns[j])
    row, value = zero_ints(start[len(columns)]), zero_reals(start[len(columns)])
    for j in range(len(columns)):
        shift = lines.start[columns[j]] - start[j]
        for k in range(start[j], start[j + 1]):
            row[k], value[k] = new_row[lines.other[k + shift]], lines.value[k + shift]
    return Matrix((len(rows), len(columns)), np.asarray(start), np.asarray(row), np.asarray(value))


def postsolve_steps(solution: Solution) -> None:
    stop = solution.lp.settled_count
    for step in reversed(solution.lp.steps):
        restore_settled(solution, step.settled_before, stop)
        step.postsolve(solution)
        stop = step.settled_before
    restore_settled(solution, 0, stop)


def carry_through_steps(lp: PresolveMatrix, statuses: Flags) -> None:
    for step in lp.steps:
        step.carry(statuses)
