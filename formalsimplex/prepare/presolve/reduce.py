"""Presolve: a smaller model whose basic solutions lead back to basic solutions of the given one.

It never gives a verdict. A row or column that shows the model to be infeasible or unbounded stays in it.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formalsimplex.places import AT_LOWER, BASIC
from formalsimplex.prepare.presolve.dominated_columns import DualBounds
from formalsimplex.prepare.presolve.draft import Draft, Solution
from formalsimplex.prepare.presolve.duplicates import Duplicates
from formalsimplex.prepare.presolve.free_columns import substitute_free_columns
from formalsimplex.prepare.presolve.passes import remaining_matrix, undo_steps, work_off_queue
from formalsimplex.prepare.presolve.survey import is_promising
from formalsimplex.prepare.standard import Point, StandardForm

# A round reads the whole draft. Another follows only if the last removed this share of the lines that were left.
WORTHWHILE_ROUND = 0.02
# A reduced model costs a second set-up and factorisation, so it must lack this share of the rows, columns or entries.
WORTHWHILE_REDUCTION = 0.02


class Presolved:
    """`form` is the reduced model, and `variables` gives the original variable behind each of its variables."""

    def __init__(self, original: StandardForm, draft: Draft) -> None:
        self._original, self._draft = original, draft
        self._kept = kept = np.flatnonzero(np.asarray(draft.lines.removed) == 0).astype(np.int32)
        columns = np.searchsorted(kept, draft.lines.columns)
        matrix = remaining_matrix(draft.lines, kept[:columns], kept[columns:])
        cost, lower, upper = (np.asarray(array).take(kept) for array in (draft.cost, draft.lower, draft.upper))
        self.form = StandardForm(matrix, cost, lower, upper, draft.offset)
        self.variables = np.asarray(draft.stands_for).take(kept)

    def undo(self, point: Point) -> Point:
        """The original model's basic solution. It is optimal if `point` is, and its basis is nonsingular anyway."""
        solution = Solution(self._draft)
        restored = Point(np.asarray(solution.places), np.asarray(solution.values), np.asarray(solution.prices))
        restored.places[self._kept] = point.places
        restored.values[self._kept] = point.values
        restored.reduced_costs[self._kept] = point.reduced_costs
        undo_steps(solution)
        restored.places[(self._original.lower == self._original.upper) & (restored.places != BASIC)] = AT_LOWER
        return restored


def presolve(form: StandardForm, should_stop: Callable[[], bool]) -> Presolved | None:
    """None if too little can be removed to pay. `should_stop` is asked between passes, and ends them early."""
    if not is_promising(form):
        return None
    draft = Draft(form)
    _reduce(draft, should_stop)
    presolved = Presolved(form, draft)
    sizes = zip(_sizes(presolved.form), _sizes(form), strict=True)
    return presolved if any(after < (1 - WORTHWHILE_REDUCTION) * before for after, before in sizes) else None


def _sizes(form: StandardForm) -> tuple[int, int, int]:
    return *form.matrix.shape, len(form.matrix.value)


def _reduce(draft: Draft, should_stop: Callable[[], bool]) -> None:
    duplicates = Duplicates(draft)
    passes: list[Callable[[], None]] = [
        lambda: substitute_free_columns(draft),
        duplicates.reduce_rows,
        duplicates.reduce_columns,
        lambda: DualBounds(draft).reduce(),
    ]
    draft.start_round()
    work_off_queue(draft)
    while True:
        before = draft.removals
        for run_pass in passes:
            if should_stop():
                return
            run_pass()
            draft.start_round()
            work_off_queue(draft)
        if draft.removals - before <= WORTHWHILE_ROUND * (draft.lines.count - before):
            return
