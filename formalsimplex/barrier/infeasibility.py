"""From the barrier's point on an infeasible model to a Farkas vector.

There the multipliers grow without bound, until the costs are a small error in `[A, -I]' y + sum(sign w) = c`. A Newton
step for the model without costs takes that error away. It leaves the primal residuals and the products `s w` as they
are, so it is seldom blocked, and one is usually enough. The weights then have their signs with room to spare, which
makes the vector easy to prove.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

import numpy as np

from formalsimplex.barrier.iterate import Iterate, Problem, Residuals
from formalsimplex.barrier.newton import Newton, to_boundary
from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import BARRIER_FARKAS_CONVERGED, BARRIER_FARKAS_USABLE
from formalsimplex.linalg.cholesky.system import QuasiDefiniteSystem
from formalsimplex.model.standard_form import StandardForm

# A search starts when the primal residual has not halved in this many iterations, while the dual objective is above the
# primal one. After a failure that excess must grow by this factor.
STAGNANT_ITERATIONS, EXCESS_GROWTH = 4, 5.0
MAX_STEPS = 6
STEP_SHARE = 0.95  # Of the way to the boundary.


class FarkasSearch:
    """Works on a copy of the barrier's point, so a search that fails changes nothing. `steps` counts its steps."""

    def __init__(self, form: StandardForm, system: QuasiDefiniteSystem) -> None:
        self._form, self._system = form, system
        self._primal_errors: list[float] = []
        self._least_excess, self.steps = 0.0, 0

    def is_due(self, residuals: Residuals) -> bool:
        """Take note of one more iteration, and say whether the model now looks infeasible."""
        errors, excess = self._primal_errors, residuals.dual_objective - residuals.objective
        errors.append(residuals.primal_error)
        is_stagnant = len(errors) > STAGNANT_ITERATIONS and errors[-1] > 0.5 * errors[-1 - STAGNANT_ITERATIONS]
        if is_due := is_stagnant and excess > self._least_excess + residuals.complementarity * (
            1.0 + abs(residuals.objective)
        ):
            self._least_excess = EXCESS_GROWTH * excess
        return is_due

    def weights_near(self, start: Iterate, poll: Callable[[], None]) -> Reals | None:
        """Return the weights of a Farkas vector over all n + m variables, or None if the point is not near one."""
        lp = Problem(self._form._replace(cost=np.zeros(len(self._form.cost))))
        point, direction, residuals = Iterate(lp), Iterate(lp), Residuals(lp)
        point.move(start, 1.0, 1.0)
        newton, best, least_doubt = Newton(lp, self._system, point, residuals), None, inf
        for _ in range(MAX_STEPS):
            self._step(newton, point, direction, residuals, poll)
            weights, doubt = self._measure(lp, point)
            if not doubt < 0.5 * least_doubt:
                break
            best, least_doubt = weights, doubt
            if doubt <= BARRIER_FARKAS_CONVERGED:
                break
        return best if least_doubt <= BARRIER_FARKAS_USABLE else None

    def _step(
        self, newton: Newton, point: Iterate, direction: Iterate, residuals: Residuals, poll: Callable[[], None]
    ) -> None:
        residuals.compute(point)
        np.asarray(residuals.rows)[:] = np.asarray(residuals.bounds)[:] = 0.0
        newton.factorise(poll)
        newton.direction(direction)
        newton.refine(direction)
        primal, dual = to_boundary(point.s, direction.s)[0], to_boundary(point.w, direction.w)[0]
        point.move(direction, min(STEP_SHARE * primal, 1.0), min(STEP_SHARE * dual, 1.0))
        self.steps += 1

    def _measure(self, lp: Problem, point: Iterate) -> tuple[Reals, float]:
        """Return the weights, and the *doubt*: the share of their gap that those of the wrong sign take here."""
        form, y, n = self._form, np.asarray(point.y), lp.columns
        y = np.where(np.isfinite(np.where(y > 0, form.lower[n:], form.upper[n:])), y, 0.0)
        weights = np.concatenate((np.zeros(n), y))
        lp.add_transposed_product(y, -1.0, weights)
        limits = np.where(weights > 0, form.lower, form.upper)
        is_wrong = np.isinf(limits)
        gap = float(weights[~is_wrong] @ limits[~is_wrong])
        harm = float(np.abs(weights[is_wrong]) @ (1.0 + np.abs(np.asarray(point.z)[is_wrong])))
        return weights, harm / gap if gap > 0 else inf
