"""Mehrotra's predictor-corrector method, with Gondzio's centrality correctors.

S. Mehrotra, "On the implementation of a primal-dual interior point method", SIAM Journal on Optimization 2 (1992),
575-601. J. Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming", Computational
Optimization and Applications 6 (1996), 137-156.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from math import inf, log2
from typing import NamedTuple

import numpy as np

from formalsimplex.barrier.infeasibility import FarkasSearch
from formalsimplex.barrier.iterate import Iterate, Problem, Residuals
from formalsimplex.barrier.newton import Newton, to_boundary
from formalsimplex.barrier.start import start
from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import (
    BARRIER_CONVERGED,
    BARRIER_DIVERGED,
    BARRIER_INEXACT_SHARE,
    BARRIER_NEARLY_CONVERGED,
    BARRIER_USABLE,
)
from formalsimplex.linalg.cholesky.analysis import Analysis
from formalsimplex.linalg.cholesky.system import QuasiDefiniteSystem
from formalsimplex.model.standard_form import StandardForm

MAX_ITERATIONS = 300
PATIENCE, PATIENCE_NEAR_THE_END = 25, 3  # A stall is more iterations than this without a tenth off the error.
MAX_CORRECTORS = 5
REACH, MIN_GAIN = 0.25, 0.02  # A corrector aims at steps that are this much longer, and must gain this much.
LOW_PRODUCT, HIGH_PRODUCT = 0.1, 10.0  # As multiples of the target mu.
MIN_STEP_SHARE, MAX_STEP_SHARE = 0.9, 0.99999  # Of the way to the boundary.
# The work of a solve, for each entry of the factor, each nonzero and each variable.
ENTRY_WORK, NONZERO_WORK, VARIABLE_WORK = 1.2, 3.0, 28.0
FIXED_WORK = 50_000
USUAL_SOLVES = 3.5


class InteriorPoint(NamedTuple):
    """A point over all n + m variables. `error` is the worst of the relative infeasibilities and the gap."""

    values: Reals
    reduced_costs: Reals
    error: float


def solve_work(form: StandardForm, analysis: Analysis) -> float:
    size_work = NONZERO_WORK * len(form.matrix.value) + VARIABLE_WORK * len(form.cost)
    return FIXED_WORK + ENTRY_WORK * analysis.entries + size_work


def iteration_work(form: StandardForm, analysis: Analysis) -> float:
    return analysis.factorisation_work() + USUAL_SOLVES * solve_work(form, analysis)


class Barrier:
    """The interior-point method on one standard form. `best` is the point of least error so far.

    It has converged once the error is down to `goal`. `farkas_weights` is set if the model turns out infeasible, and
    that was asked for.
    """

    def __init__(self, form: StandardForm, analysis: Analysis, threads: int, goal: float = BARRIER_CONVERGED) -> None:
        self._form, self._goal = form, goal
        self._problem = problem = Problem(form)
        self._system = QuasiDefiniteSystem(analysis, threads)
        self._point, self._residuals = Iterate(problem), Residuals(problem)
        self._direction, self._trial = Iterate(problem), Iterate(problem)
        self._newton = Newton(problem, self._system, self._point, self._residuals)
        self._factorisation_work, self._solve_work = analysis.factorisation_work(), solve_work(form, analysis)
        # A corrector costs a solve and may save a part of an iteration, so a costly factorisation gets more of them.
        self._correctors = min(int(log2(1.0 + self._factorisation_work / (2.0 * self._solve_work))), MAX_CORRECTORS)
        self._refines = False  # Whether this iteration's solves need refinement.
        self._least_mu, self._milestone, self._milestone_at = inf, inf, 0
        self._least_infeasibility, self._search = inf, FarkasSearch(form, self._system)
        self.farkas_weights: Reals | None = None
        self.iterations, self.best = 0, InteriorPoint(form.cost, form.cost, inf)

    @property
    def measures(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The primal and the dual objective of the present point, and its two relative infeasibilities."""
        residuals = self._residuals
        return (residuals.objective, residuals.dual_objective), (residuals.primal_error, residuals.dual_error)

    @property
    def work(self) -> float:
        factorisations, solves = self.iterations + 1 + self._search.steps, self._newton.solves + self._search.steps
        return factorisations * self._factorisation_work + solves * self._solve_work

    def use_threads(self, threads: int) -> None:
        self._system.pool.threads = threads

    def steps(self, poll: Callable[[], None], *, seeks_farkas: bool = False) -> Generator[None, None, None]:
        """Yield after each iteration, until convergence, a stall or divergence. `poll` may raise to stop within one."""
        try:
            start(self._form, self._problem, self._point, self._residuals, self._newton, poll)
            while self._goes_on() and not (seeks_farkas and self._finds_farkas(poll)):
                yield
                poll()
                self._step(poll)
            residuals, has_failed = self._residuals, self.farkas_weights is None and self.best.error > BARRIER_USABLE
            if seeks_farkas and has_failed and residuals.objective < residuals.dual_objective < inf:
                self.farkas_weights = self._search.weights_near(self._point, poll)
        finally:
            self._system.pool.shut_down()

    def _goes_on(self) -> bool:
        """Measure the point, keep it if it is the best, and return whether to take another step."""
        residuals = self._residuals
        residuals.compute(self._point)
        error, self._least_mu = residuals.error(), min(self._least_mu, residuals.mu)
        if error < self.best.error:
            self.best = InteriorPoint(np.array(self._point.z), self._reduced_costs(), error)
        if error < 0.9 * self._milestone:
            self._milestone, self._milestone_at = error, self.iterations
        # With no feasible point the gap stays wide, and only the residuals show progress.
        if self._milestone > BARRIER_USABLE and residuals.primal_error < 0.5 * self._least_infeasibility:
            self._least_infeasibility, self._milestone_at = residuals.primal_error, self.iterations
        patience = PATIENCE if self._milestone > BARRIER_NEARLY_CONVERGED else PATIENCE_NEAR_THE_END
        has_stalled = self.iterations - self._milestone_at > patience or self.iterations >= MAX_ITERATIONS
        is_inexact = residuals.complementarity < BARRIER_INEXACT_SHARE * error and self.best.error < BARRIER_USABLE
        has_diverged = residuals.mu > BARRIER_DIVERGED * self._least_mu or not 0.0 < residuals.mu < inf
        return self._goal < error < inf and not (has_stalled or is_inexact or has_diverged)

    def _finds_farkas(self, poll: Callable[[], None]) -> bool:
        if self._search.is_due(self._residuals):
            self.farkas_weights = self._search.weights_near(self._point, poll)
        return self.farkas_weights is not None

    def _step(self, poll: Callable[[], None]) -> None:
        point, newton, mu = self._point, self._newton, self._residuals.mu
        newton.factorise(poll)
        newton.aim_at_zero()
        newton.direction(self._trial)
        steps = self._longest_steps(self._trial)
        centre = mu * min(point.mean_product_after(self._trial, *steps) / mu, 1.0) ** 3
        newton.aim_at_centre(centre, self._trial, min(sum(steps), 1.0))
        newton.direction(self._direction)
        self._refines = newton.refine(self._direction)
        self._correct_centrality(centre)
        point.move(self._direction, *self._safe_steps())
        self.iterations += 1

    def _correct_centrality(self, centre: float) -> None:
        steps = self._longest_steps(self._direction)
        for _ in range(self._correctors):
            if min(steps) > 1.0 - 4 * MIN_GAIN:
                return
            primal, dual = (min(step + REACH, 1.0) for step in steps)
            self._newton.pull_outliers(self._direction, primal, dual, LOW_PRODUCT * centre, HIGH_PRODUCT * centre)
            self._newton.direction(self._trial)
            if self._refines:
                self._newton.refine(self._trial)
            before, steps = steps, self._longest_steps(self._trial)
            if sum(steps) > sum(before):
                self._direction, self._trial = self._trial, self._direction
            if not sum(steps) > sum(before) + 2 * MIN_GAIN:
                return

    def _longest_steps(self, along: Iterate) -> tuple[float, float]:
        """Return the longest primal and dual steps that keep s and w nonnegative, up to 1."""
        point = self._point
        return min(to_boundary(point.s, along.s)[0], 1.0), min(to_boundary(point.w, along.w)[0], 1.0)

    def _safe_steps(self) -> tuple[float, float]:
        """Return the steps by Mehrotra's rule: the term that blocks one keeps a fair share of the mean product."""
        point, along = self._point, self._direction
        (primal, k), (dual, j) = to_boundary(point.s, along.s), to_boundary(point.w, along.w)
        least = (1.0 - MIN_STEP_SHARE) * point.mean_product_after(along, min(primal, 1.0), min(dual, 1.0))
        primal_share = _share(least, point.s[k], point.w[k] + min(dual, 1.0) * along.w[k]) if k >= 0 else 1.0
        dual_share = _share(least, point.w[j], point.s[j] + min(primal, 1.0) * along.s[j]) if j >= 0 else 1.0
        return min(primal_share * primal, 1.0), min(dual_share * dual, 1.0)

    def _reduced_costs(self) -> Reals:
        """Return the reduced costs from the bounds' multipliers, for their signs, and a fixed variable's from y."""
        lp, point = self._problem, self._point
        from_y = self._form.cost + np.concatenate((np.zeros(lp.columns), point.y))
        lp.add_transposed_product(point.y, -1.0, from_y)
        return np.asarray(from_y - self._residuals.costs)


def _share(least_product: float, own: float, partner: float) -> float:
    """Return the share to take of the step that would bring `own` to 0, so that `least_product` is left."""
    share = 1.0 - least_product / (own * partner) if own * partner > 0 else 0.0
    return min(max(share, MIN_STEP_SHARE), MAX_STEP_SHARE)
