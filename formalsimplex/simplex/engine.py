"""The simplex method on one standard form: one tableau, one set of staircases, and the sides that take turns on them.

The chosen side solves a slightly perturbed problem. Taking the perturbation back leaves its answer feasible for the
other side, so the same loop on that side repairs what is left, and so on until a side ends with nothing shifted.
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm, logical_statuses
from formalsimplex.simplex.budget import Budget, Pausable
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.points import basic_point, refined_reduced_costs, refined_values, snapped_values
from formalsimplex.simplex.residual_distribution import with_residuals_distributed
from formalsimplex.simplex.settings import Precision, Settings
from formalsimplex.simplex.side import Side
from formalsimplex.simplex.staircase import Axis, Staircases
from formalsimplex.simplex.stops import INFEASIBLE, OPTIMAL, OUT_OF_BUDGET, STUCK, UNBOUNDED
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tableau.opening import header_of, tableau_of

MAX_TURNS = 8  # Two or three are usual. Shifts that outlive this many are round-off, for the proof to judge.
TURNS_WITH_SHIFTS = 4  # After these, a start that is infeasible by however little gets a phase 1.

PERTURBED = Precision(tolerances.FEASIBILITY, perturbs=True)
FINE = Precision()
SHIFTING = Precision(shift_limit=inf)
CAREFUL = Precision(min_alpha=tolerances.NEGLIGIBLE, shift_limit=0.0, trusts_updates=False)


class Verdict(NamedTuple):
    """`vector` covers the n + m variables: a ray, or the weights of a Farkas vector. The last m are multipliers."""

    status: Status
    vector: Reals | None = None


_OPTIMAL, _STUCK = Verdict(Status.OPTIMAL), Verdict(Status.NUMERICAL_FAILURE)


class Engine:
    """`statuses` may be any start. `repairs` counts the variables that had to change so that it became a basis.

    A `tableau` that is given must be factorised, and of the basis that the statuses describe.
    """

    def __init__(
        self,
        form: StandardForm,
        settings: Settings,
        statuses: Flags | None = None,
        budget: Budget | None = None,
        observer: Observer | None = None,
        tableau: WorkingTableau | None = None,
    ) -> None:
        self.form, self.settings, self.budget, self.observer = form, settings, budget or Budget(), observer
        if observer is not None and observer.follows_every_iteration:
            self.settings = settings._replace(is_followed=True)
        self.statuses = logical_statuses(form) if statuses is None else statuses.copy()
        self.stairs = Staircases(form.cost, form.lower, form.upper, self.statuses, settings.seed)
        self.tableau = tableau or tableau_of(
            form.matrix, header_of(form.matrix, self.statuses), dense=settings.dense, network=settings.network
        )
        self.basic = Axis(self.stairs, self.tableau.row_variables, True)
        self.nonbasic = Axis(self.stairs, self.tableau.column_variables, False)
        self.sides: dict[str, Side] = {}
        self.last_side: Side | None = None
        self._is_priced = False  # Whether the axes hold the values and prices for the true costs and bounds.
        if tableau is None:
            self.refactorise()
        self.repairs = (
            0
            if statuses is None or tableau
            else int(np.count_nonzero(is_nonbasic(self.statuses) != is_nonbasic(statuses)))
        )

    def refactorise(self, *, accurately: bool = False) -> None:
        """Take back every shift and compute the tableau anew."""
        if self.tableau.factorise(accurately):
            self.last_side = None
        self.basic.sync_statuses()
        self.nonbasic.sync_statuses()
        for side in self.sides.values():
            side.note_refactorisation()
        self._restore()

    def follow(self, every_iteration: bool) -> None:
        """Say whether the next observer wants to hear of every iteration. The edge weights stay."""
        if every_iteration != self.settings.is_followed:
            self.settings = self.settings._replace(is_followed=every_iteration)
            for side in self.sides.values():
                side.follow(every_iteration)

    def change_levels(self, form: StandardForm) -> None:
        """Take other costs and bounds for the same matrix. The basis, its factors and its edge weights stay."""
        self.form, self._is_priced = form, False
        self.stairs.set_true_levels(form.cost, form.lower, form.upper)

    def solve(self, first: Precision = PERTURBED, later: Precision = FINE, method: str | None = None) -> Verdict:
        """Run `solving` with no pause. At the budget's work limit it gives up."""
        return _unpaused(self.solving(first, later, method))

    def solving(
        self, first: Precision = PERTURBED, later: Precision = FINE, method: str | None = None
    ) -> Pausable[Verdict]:
        """Let the sides take turns. The verdict holds for this form within `later`, and is not yet proven."""
        method, verdict = method or self.settings.method, _STUCK
        precision = later if self.settings.textbook else first
        for turn in range(1, MAX_TURNS + 1):
            side = self.turn_to(method)
            stop, is_final, verdict = yield from self._turn(side, precision)
            if stop == INFEASIBLE and not side.is_primal:  # The dual is infeasible: the primal side must say the rest.
                method = "primal"
                continue
            self._is_priced = stop == OPTIMAL and is_final
            if is_final or verdict.status not in (Status.OPTIMAL, Status.UNBOUNDED):
                break
            # A textbook leaves it to the other side to see that nothing is left to do, since that shows its tableau.
            if stop == OPTIMAL and not self.settings.textbook and max(self.violations()) <= later.feasibility:
                break
            method = self.dual_method if side.is_primal and stop != UNBOUNDED else "primal"
            precision = later if turn < TURNS_WITH_SHIFTS else later._replace(shift_limit=0.0)
        return verdict

    def _turn(self, side: Side, precision: Precision) -> Pausable[tuple[int, bool, Verdict]]:
        """Return why the side stopped, whether nothing was shifted, and its verdict. The shifts are taken back."""
        was_priced, self._is_priced = self._is_priced, False
        try:
            stop = yield from side.solve(precision, self.budget, self.observer, was_priced)
            return stop, not (precision.perturbs or self.stairs.is_shifted), self._verdict(side, stop)
        finally:
            self._restore()

    @property
    def dual_method(self) -> str:
        return "dual" if self.settings.method == "dual" else "formal"

    def violations(self) -> tuple[float, float]:
        """How far the basis is from being feasible for the primal side, and for the formal one."""
        if not self._is_priced:
            (self.last_side or self.turn_to(self.settings.method)).compute_solution()
            self._is_priced = True
        return self.basic.worst_violation(), self.nonbasic.worst_violation()

    def solve_once(self, form: StandardForm, precision: Precision, method: str) -> Verdict:
        """One turn of one side, with other costs and bounds. Only the basis that it reaches is kept."""
        own = self.form
        self.change_levels(form)
        try:
            side = self.turn_to(method)
            return _unpaused(self._verdict_of(side, precision))
        finally:
            self.change_levels(own)

    def _verdict_of(self, side: Side, precision: Precision) -> Pausable[Verdict]:
        return (yield from self._turn(side, precision))[2]

    def turn_to(self, method: str) -> Side:
        if method not in self.sides:
            self.sides[method] = Side(self.tableau, self.basic, self.nonbasic, method, self.settings)
        side = self.sides[method]
        if side is not self.last_side:
            side.take_over_from(self.last_side)
        self.last_side = side
        return side

    def _verdict(self, side: Side, stop: int) -> Verdict:
        """A combination g of the equations `[A, -I] z = 0` has `g = y' [A, -I]`, so the weights of y are `-g`."""
        if stop == UNBOUNDED:
            return Verdict(Status.UNBOUNDED, side.ray()) if side.is_primal else Verdict(Status.INFEASIBLE, -side.ray())
        if stop == INFEASIBLE and side.infeasibility_prices is not None:
            return Verdict(Status.INFEASIBLE, -side.infeasibility_prices)
        if stop == OUT_OF_BUDGET:
            return Verdict(self.budget.limit_reached() or Status.TIME_LIMIT)
        return _STUCK if stop in (STUCK, INFEASIBLE) else _OPTIMAL

    def _restore(self) -> None:
        self.stairs.restore()
        self._is_priced = False

    def point(self) -> Point:
        """The basic solution for the true costs and bounds. It may be asked for at any time, and changes nothing."""
        if self._is_priced:
            return basic_point(self.form, self.tableau, self.statuses, self.basic.value, self.nonbasic.value)
        return basic_point(self.form, self.tableau, self.statuses)

    def refined(self, point: Point) -> Point:
        matrix, tableau = self.form.matrix, self.tableau
        reduced_costs = refined_reduced_costs(matrix, tableau, self.form.cost, point.reduced_costs)
        return Point(point.statuses, refined_values(matrix, tableau, point.values), reduced_costs)

    def refined_verdict(self, verdict: Verdict) -> Verdict:
        if verdict.vector is None:
            return verdict
        if verdict.status == Status.UNBOUNDED:
            return Verdict(verdict.status, refined_values(self.form.matrix, self.tableau, verdict.vector))
        no_cost = np.zeros(len(verdict.vector))
        return Verdict(verdict.status, refined_reduced_costs(self.form.matrix, self.tableau, no_cost, verdict.vector))

    def distributed(self, refined: Point) -> Point:
        return with_residuals_distributed(self.form, self.tableau, refined)

    def snapped(self, point: Point) -> Point:
        return Point(
            point.statuses, snapped_values(point.values, self.form.lower, self.form.upper), point.reduced_costs
        )


def _unpaused(steps: Pausable[Verdict]) -> Verdict:
    try:
        next(steps)
    except StopIteration as end:
        verdict: Verdict = end.value
        return verdict
    steps.close()
    return _STUCK
