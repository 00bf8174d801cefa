"""Sifting, for models with far more columns than rows. On a dual model it generates rows of the user's.

Nearly all such columns end at zero, yet every pivot would update the prices of all. So solve with a working set of
cheap columns, price the others once, add the best, and go on from the same basis until none is wanted. If the working
set is infeasible, its Farkas vector says which columns could mend that, and their prices which would do so cheapest.

R. E. Bixby, J. W. Gregory, I. J. Lustig, R. E. Marsten and D. F. Shanno, "Very large-scale linear programming: a case
study in combining interior point and simplex methods", Operations Research 40 (1992), 885-897.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.selection import Columns
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import Verdict

WIDE = 10  # Columns to a row, from which a working set of a few for each row is a small part of them.
MIN_COLUMNS = 10_000  # With fewer, updating all prices costs less than the rounds of sifting do.
FIRST_PER_ROW = 5  # The cheapest columns of each row that start in the working set.
MORE_PER_ROW = 3
GROWTH = 0.25  # Where the rows agree on the best columns, as dense ones do, the set still grows by this share.
MAX_ROUNDS = 60
LARGEST_SHARE = 0.5  # A model that needs more of its columns, or more rounds, gains nothing and gets them all.


# Solves a form that has only these variables, from this basis.
SolvePart = Callable[[StandardForm, NDArray[np.intp], Flags | None], Pausable[tuple[Verdict, Point]]]


def is_wide(form: StandardForm) -> bool:
    """Most columns must be of the kind that a working set can leave out."""
    rows, columns = form.matrix.shape
    if columns < MIN_COLUMNS:
        return False
    resting = int(np.count_nonzero(may_rest(form)))
    return resting >= WIDE * max(rows, columns - resting)


def may_rest(form: StandardForm) -> NDArray[np.bool_]:
    """The columns with a bound of 0. One whose cost draws it to its other bound is better left to bound flipping."""
    cost, lower, upper = (levels[: form.matrix.shape[1]] for levels in (form.cost, form.lower, form.upper))
    rests: NDArray[np.bool_] = np.where(
        lower == 0, (cost >= 0) | (upper == np.inf), (upper == 0) & ((cost <= 0) | (lower == -np.inf))
    )
    return rests


def sift(form: StandardForm, statuses: Flags | None, solve: SolvePart) -> Pausable[tuple[Verdict, Point]]:
    working, everything = WorkingSet(form, statuses), np.arange(len(form.cost))
    for _ in range(MAX_ROUNDS):
        kept = working.variables()
        if len(kept) > LARGEST_SHARE * len(everything):
            break
        verdict, point = yield from solve(working.restricted(kept), kept, None if statuses is None else statuses[kept])
        verdict, point = working.widened(verdict, point, kept)
        if not working.grows(verdict, point):
            return verdict, point
        statuses = point.statuses
    return (yield from solve(form, everything, statuses))


class WorkingSet:
    """Only a column that rests at a bound of 0 is ever left out. `way` is +1 or -1, the way in which it could move."""

    def __init__(self, form: StandardForm, start: Flags | None) -> None:
        self._form, self._columns, (self._rows, n) = form, Columns(form.matrix), form.matrix.shape
        self._way = np.where(form.lower[:n] == 0, 1.0, -1.0)
        self._is_out = may_rest(form)
        self._add(np.where(self._is_out, self._way * form.cost[:n], np.inf), FIRST_PER_ROW)
        if start is not None:
            self._is_out &= start[:n] == np.where(self._way > 0, AT_LOWER, AT_UPPER)

    def variables(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.concatenate((~self._is_out, np.ones(self._rows, bool))))

    def restricted(self, kept: NDArray[np.intp]) -> StandardForm:
        form = self._form
        matrix = form.matrix.with_columns(kept[: len(kept) - self._rows])
        return StandardForm(matrix, form.cost[kept], form.lower[kept], form.upper[kept], form.offset)

    def widened(self, verdict: Verdict, point: Point, kept: NDArray[np.intp]) -> tuple[Verdict, Point]:
        """With the columns that were left out at zero, and priced."""
        size = len(self._form.cost)
        whole = Point(
            np.full(size, AT_LOWER, np.int8), np.zeros(size), self._form.cost + self._prices(point.reduced_costs)
        )
        whole.statuses[: len(self._way)][self._way < 0] = AT_UPPER
        whole.statuses[kept], whole.values[kept], whole.reduced_costs[kept] = point
        if verdict.vector is None:
            return verdict, whole
        vector = self._prices(verdict.vector) if verdict.status == Status.INFEASIBLE else np.zeros(size)
        vector[kept] = verdict.vector
        return Verdict(verdict.status, vector), whole

    def grows(self, verdict: Verdict, point: Point) -> bool:
        """Add the columns that could overturn the verdict. False if there is none."""
        n, slack = len(self._way), tolerances.FINAL_FEASIBILITY
        costs = self._way * point.reduced_costs[:n]
        if verdict.status == Status.OPTIMAL:
            return self._add(np.where(self._is_out & (costs < -slack), costs, np.inf), MORE_PER_ROW)
        if verdict.status != Status.INFEASIBLE or verdict.vector is None:
            return False
        helps = -self._way * verdict.vector[:n]
        if not self._add(np.where(self._is_out & (helps > slack), costs / helps, np.inf), MORE_PER_ROW):
            return False
        self._add(np.where(self._is_out & (costs < -slack), costs, np.inf), MORE_PER_ROW)
        return True

    def _prices(self, of_working_set: Reals) -> Reals:
        multipliers = of_working_set[len(of_working_set) - self._rows :]
        return np.concatenate((np.negative(self._columns.times_multipliers(multipliers)), np.zeros(self._rows)))

    def _add(self, score: Reals, per_row: int) -> bool:
        """The best of each row, and the best of all if those are few. An infinite score is never taken."""
        wanted = np.flatnonzero(score < np.inf)
        is_best = np.asarray(self._columns.best_of_each_row(score, per_row), bool)
        least = max(self._rows, int(GROWTH * np.count_nonzero(~self._is_out)))
        if len(wanted) <= least:
            is_best[wanted] = True
        elif np.count_nonzero(is_best) < least:
            is_best[wanted[np.argpartition(score[wanted], least)[:least]]] = True
        self._is_out &= ~is_best
        return len(wanted) > 0
