"""Presolve: a smaller model whose basic solutions lead back to basic solutions of the given one.

It never gives a verdict. A row or column that shows the model to be infeasible or unbounded stays in it.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.base.scans import extremes
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import INFINITE_BOUND
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.presolve.dominated_columns import reduce_by_dual_bounds
from formalsimplex.prepare.presolve.duplicates import reduce_duplicate_columns, reduce_duplicate_rows
from formalsimplex.prepare.presolve.forcing_rows import drop_implied_rows
from formalsimplex.prepare.presolve.free_columns import substitute_free_columns
from formalsimplex.prepare.presolve.passes import (
    carry_through_steps,
    postsolve_steps,
    reduce_singleton_rows,
    remaining_matrix,
    work_off_queue,
)
from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, Solution
from formalsimplex.prepare.presolve.scan import is_promising
from formalsimplex.prepare.presolve.stuffing import stuff_singleton_columns

# A pass reads the whole matrix. It is repeated once that has lost a share of its lines: a small one if the pass
# itself removed `FRUITFUL_PASS` of them last time, and a large one otherwise.
FRUITFUL_PASS = 0.005
SHRINKAGE_AFTER_SUCCESS = 0.03
SHRINKAGE_AFTER_FAILURE = 0.2
# A reduced model costs a second set-up and factorisation, so it must lack this share of the rows, columns or entries.
WORTHWHILE_REDUCTION = 0.02


class Presolved:
    """A reduced model, `form`, with the way back. `variables` gives the original variable behind each of its own."""

    def __init__(self, original: StandardForm, lp: PresolveMatrix) -> None:
        self._original, self._lp = original, lp
        self._kept = kept = np.flatnonzero(np.asarray(lp.lines.removed) == 0).astype(np.int32)
        columns = np.searchsorted(kept, lp.lines.columns)
        matrix = remaining_matrix(lp.lines, kept[:columns], kept[columns:])
        cost, lower, upper = (np.asarray(array).take(kept) for array in (lp.cost, lp.lower, lp.upper))
        self.form = StandardForm(matrix, cost, lower, upper, lp.offset)
        self.variables = np.asarray(lp.stands_for).take(kept)

    def carried(self, statuses: Flags) -> Flags:
        """The reduced model's basis for the same vertex, if that vertex is in it."""
        statuses = statuses.copy()
        carry_through_steps(self._lp, statuses)
        return statuses.take(self._kept)

    def postsolve(self, point: Point) -> Point:
        """The original model's basic solution. It is optimal if `point` is, and its basis is nonsingular anyway."""
        solution = Solution(self._lp)
        restored = Point(np.asarray(solution.statuses), np.asarray(solution.values), np.asarray(solution.reduced_costs))
        restored.statuses[self._kept] = point.statuses
        restored.values[self._kept] = point.values
        restored.reduced_costs[self._kept] = point.reduced_costs
        postsolve_steps(solution)
        restored.statuses[(self._original.lower == self._original.upper) & (restored.statuses != BASIC)] = AT_LOWER
        return restored


def presolve(form: StandardForm, should_stop: Callable[[], bool]) -> Presolved | None:
    """Reduce the form, or return None if too little can be removed. `should_stop` is polled between passes."""
    if not is_promising(form):
        return None
    lp = PresolveMatrix(form)
    with np.errstate(all="ignore"):
        _reduce(lp, should_stop)
    return _if_it_pays(form, lp)


def with_singleton_rows_as_bounds(form: StandardForm) -> Presolved | None:
    """Turn only the singleton rows into bounds, which is what makes a dual model small. None if too few go."""
    reduce_singleton_rows(lp := PresolveMatrix(form))
    return _if_it_pays(form, lp)


def _if_it_pays(form: StandardForm, lp: PresolveMatrix) -> Presolved | None:
    sizes = zip(lp.lines.remaining_sizes(), (*form.matrix.shape, len(form.matrix.value)), strict=True)
    if not any(after < (1 - WORTHWHILE_REDUCTION) * before for after, before in sizes):
        return None
    presolved = Presolved(form, lp)
    return presolved if _stayed_in_range(lp, presolved.form.matrix) else None


def _stayed_in_range(lp: PresolveMatrix, matrix: Matrix) -> bool:
    """Whether no number has overflowed, and no bound has grown so large that it would count as infinite."""
    numbers = (*extremes(lp.cost), lp.offset, *(extremes(matrix.value) if len(matrix.value) else ()))
    has_bounds = extremes(lp.lower)[1] < INFINITE_BOUND and extremes(lp.upper)[0] > -INFINITE_BOUND
    return has_bounds and all(map(math.isfinite, numbers))


def _reduce(lp: PresolveMatrix, should_stop: Callable[[], bool]) -> None:
    """Take the passes in turn, each when the matrix has shrunk enough since its last time, until none is due."""
    passes = (
        stuff_singleton_columns,
        reduce_duplicate_rows,
        substitute_free_columns,
        drop_implied_rows,
        reduce_duplicate_columns,
        reduce_by_dual_bounds,
    )
    due_at = dict.fromkeys(passes, float(lp.size))
    work_off_queue(lp)
    while any(lp.size <= size for size in due_at.values()):
        for run_pass in passes:
            if should_stop() or lp.size == 0:
                return
            before = lp.size
            if before <= due_at[run_pass]:
                run_pass(lp)
                work_off_queue(lp)
                was_fruitful = lp.size < before * (1 - FRUITFUL_PASS)
                due_at[run_pass] = before * (1 - (SHRINKAGE_AFTER_SUCCESS if was_fruitful else SHRINKAGE_AFTER_FAILURE))
