"""The compiled loops over a whole draft: working off its queue, copying out what is left, and undoing its steps."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.arrays import ints, reals
from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.prepare.presolve.dominated_columns import reduce_by_dual_signs
    from formalsimplex.prepare.presolve.doubleton_equations import reduce_doubleton_equation
    from formalsimplex.prepare.presolve.draft import Draft, Solution
    from formalsimplex.prepare.presolve.forcing_rows import reduce_by_activity
    from formalsimplex.prepare.presolve.free_columns import reduce_free_column
    from formalsimplex.prepare.presolve.lines import DraftLines
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column
    from formalsimplex.prepare.presolve.singleton_columns import reduce_slack
    from formalsimplex.prepare.presolve.singleton_rows import reduce_singleton_row


def work_off_queue(draft: Draft) -> None:
    """Try the cheap reductions on every line that has changed, until none has."""
    draft.start_round()
    while draft.head != draft.tail:
        line = draft.dequeue()
        if draft.lines.removed[line]:
            continue
        if line < draft.lines.columns:
            _examine_column(draft, line)
        else:
            _examine_row(draft, line)


def _examine_row(draft: Draft, row: int) -> None:
    length = draft.lines.length(row)
    if draft.is_free(row):
        drop_row(draft, row)
    elif length == 1:
        reduce_singleton_row(draft, row)
    else:
        reduce_by_activity(draft, row)
        if length == 2 and not draft.lines.removed[row] and draft.is_fixed(row):
            reduce_doubleton_equation(draft, row)


def _examine_column(draft: Draft, column: int) -> None:
    lines = draft.lines
    if draft.is_fixed(column):
        fix_column(draft, column, AT_LOWER)
    elif draft.may_read(column):
        reduce_by_dual_signs(draft, column)
    if lines.length(column) == 1 and not lines.removed[column]:
        reduce_free_column(draft, column)
    if lines.length(column) == 1 and not lines.removed[column]:
        reduce_slack(draft, column)


def remaining_matrix(lines: DraftLines, columns: Ints, rows: Ints) -> Matrix:
    """The matrix of the lines that are left, which `columns` and `rows` list."""
    new_row, start = ints(lines.count), ints(len(columns) + 1)
    for i in range(len(rows)):
        new_row[rows[i]] = i
    for j in range(len(columns)):
        start[j + 1] = start[j] + lines.length(columns[j])
    row, value = ints(start[len(columns)]), reals(start[len(columns)])
    for j in range(len(columns)):
        shift = lines.start[columns[j]] - start[j]
        for k in range(start[j], start[j + 1]):
            row[k], value[k] = new_row[lines.other[k + shift]], lines.value[k + shift]
    return Matrix((len(rows), len(columns)), np.asarray(start), np.asarray(row), np.asarray(value))


def postsolve_steps(solution: Solution) -> None:
    for step in reversed(solution.draft.steps):
        step.postsolve(solution)


def carry_through_steps(draft: Draft, statuses: Flags) -> None:
    for step in draft.steps:
        step.carry(statuses)
