"""The simplex method on one standard form: one tableau, one set of staircases, and the sides that take turns on them.

The chosen side solves a slightly perturbed problem. Taking the perturbation back leaves its answer feasible for the
other side, so the same loop on that side repairs what is left, and so on until a side ends with nothing shifted.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from formalsimplex import tolerances
from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.prepare.standard import Point, StandardForm, logical_statuses
from formalsimplex.result import Status
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.points import basic_point, refined, snapped
from formalsimplex.simplex.settings import Precision, Settings
from formalsimplex.simplex.side import Side
from formalsimplex.simplex.staircase import Axis, Staircases
from formalsimplex.simplex.stops import INFEASIBLE, OPTIMAL, STUCK, UNBOUNDED
from formalsimplex.tableau.opening import layout_of, tableau_of

MOST_TURNS = 8  # Two or three are usual. Shifts that outlive this many are round-off, for the proof to judge.
REFINEMENTS = 2  # A step of iterative refinement gains as many digits as the factors have, so more add nothing.
ROUGH = Precision(tolerances.FEASIBILITY)
FINE = Precision()
FINEST = Precision(tolerances.FINEST_FEASIBILITY, tolerances.NEGLIGIBLE)


class Verdict(NamedTuple):
    """`vector` has a Farkas multiplier for each row if infeasible, and a direction for each column if unbounded."""

    status: Status
    vector: Reals | None = None
    prices: Reals | None = None  # What the Farkas multipliers make of each variable: the multipliers are the last m.


class Engine:
    """`statuses` may be any start. `repairs` counts the variables that had to change so that it became a basis."""

    def __init__(
        self,
        form: StandardForm,
        settings: Settings,
        statuses: Flags | None = None,
        budget: Budget | None = None,
        observer: Observer | None = None,
    ) -> None:
        self.form = form
        self.settings = (
            settings._replace(is_followed=True) if observer and observer.follows_every_iteration else settings
        )
        self.budget, self.observer = budget or Budget(), observer
        statuses = logical_statuses(form) if statuses is None else statuses
        self.statuses = statuses.copy()
        self.stairs = Staircases(form.cost, form.lower, form.upper, self.statuses, settings.seed)
        self.tableau = tableau_of(form.matrix, layout_of(form.matrix, statuses & 1 == 0), dense=settings.dense)
        self.basic = Axis(self.stairs, self.tableau.row_variables, True)
        self.nonbasic = Axis(self.stairs, self.tableau.column_variables, False)
        self._sides: dict[str, Side] = {}
        self._last: Side | None = None
        self.refactorise()
        self.repairs = int(np.count_nonzero((self.statuses ^ statuses) & 1))

    def refactorise(self, *, accurately: bool = False) -> None:
        """Take back every shift and compute the tableau anew."""
        if self.tableau.factorise(accurately):
            self._last = None
        self.basic.sync_statuses()
        self.nonbasic.sync_statuses()
        for side in self._sides.values():
            side.note_refactorisation()
        self._restore()

    def change_bounds(self, lower: Reals, upper: Reals) -> None:
        """The next `solve` goes on from the present basis, with its factors and edge weights."""
        self.form = self.form._replace(lower=lower, upper=upper)
        self.stairs.set_true_levels(self.form.cost, lower, upper)
        self._is_priced = False

    def solve(self, precision: Precision = FINE, *, perturb: bool = True, method: str | None = None) -> Verdict:
        """Raises OutOfBudget at a limit. The verdict holds for this form within `precision`, and is not yet proven."""
        method = method or self.settings.method
        dual_side = "dual" if self.settings.method == "dual" else "formal"
        perturb = perturb and not self.settings.textbook
        verdict = Verdict(Status.NUMERICAL_FAILURE)
        for _ in range(MOST_TURNS):
            side = self._turn_to(method)
            stop = side.solve(ROUGH._replace(perturbs=True) if perturb else precision, self.budget, self.observer)
            is_final = not (perturb or self.stairs.is_shifted)
            verdict = self._verdict(side, stop)
            self._restore()
            if stop == INFEASIBLE and not side.is_primal:  # The dual is infeasible: the primal side must say the rest.
                method = "primal"
                continue
            self._is_priced = stop == OPTIMAL and (is_final or self._is_still_optimal(side, precision))
            if is_final or self._is_priced or verdict.status in (Status.INFEASIBLE, Status.NUMERICAL_FAILURE):
                break
            method, perturb = dual_side if side.is_primal and stop != UNBOUNDED else "primal", False
        return verdict

    def _is_still_optimal(self, side: Side, precision: Precision) -> bool:
        """After the shifts have been taken back. A textbook leaves this to the other side, which shows its tableau."""
        if self.settings.textbook:
            return False
        side.compute_solution()
        return max(self.basic.worst_violation(), self.nonbasic.worst_violation()) <= precision.feasibility

    def _turn_to(self, method: str) -> Side:
        if method not in self._sides:
            self._sides[method] = Side(self.tableau, self.basic, self.nonbasic, method, self.settings)
        side, self._is_priced = self._sides[method], False
        if side is not self._last:
            side.forget_weights()
        self._last = side
        return side

    def _verdict(self, side: Side, stop: int) -> Verdict:
        """A combination g of the equations `[A, -I] z = 0` has `g = y' [A, -I]`, so its logicals' part is `-y`."""
        columns = self.form.matrix.shape[1]
        if stop == UNBOUNDED and side.is_primal:
            return Verdict(Status.UNBOUNDED, side.ray()[:columns])
        combination = side.ray() if stop == UNBOUNDED else side.infeasibility_prices if stop == INFEASIBLE else None
        if combination is not None:
            return Verdict(Status.INFEASIBLE, -combination[columns:], -combination)
        return Verdict(Status.NUMERICAL_FAILURE if stop in (STUCK, INFEASIBLE) else Status.OPTIMAL)

    def _restore(self) -> None:
        self.stairs.restore()
        self._is_priced = False  # Whether the axes hold the values and prices for the true costs and bounds.

    def point(self) -> Point:
        """The basic solution for the true costs and bounds. It may be asked for at any time, and changes nothing."""
        known = (self.basic.value, self.nonbasic.value) if self._is_priced else None
        return basic_point(self.form, self.tableau, self.statuses, known)

    def refined(self, point: Point) -> Point:
        return refined(self.form, self.tableau, point)

    def ever_finer_points(self) -> Iterator[Point]:
        """A dense tableau is an explicit inverse, which loses more digits than an LU, so it is always refined."""
        point = self.point()
        if not self.settings.dense:
            yield snapped(self.form, point)
        for _ in range(REFINEMENTS):
            point = self.refined(point)
            yield snapped(self.form, point)
        yield point
