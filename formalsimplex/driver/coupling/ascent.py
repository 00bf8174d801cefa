"""Look for good tolls by subgradient ascent, with the simplex method on the network's spanning tree.

Each round raises the tolls of the rows that the network's answer overloads, and lowers the others. Only costs change,
so the primal side re-solves in cheap pivots. A toll moves by the running mean of its row's excess over the running root
mean square of that. So it moves quickly while the sign holds, and hardly at all while the sign flips.

M. Held, P. Wolfe and H. P. Crowder, "Validation of subgradient optimization", Mathematical Programming 6 (1974), 62-88.
D. P. Kingma and J. Ba, "Adam: a method for stochastic optimization", International Conference on Learning
Representations (2015).
"""

from __future__ import annotations

from math import inf

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.driver.coupling.relaxed import RelaxedModel
from formalsimplex.driver.job import Job
from formalsimplex.model.result import Status
from formalsimplex.prepare.scaling import scale, unscaled
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Precision, Settings

# With fewer overloaded rows, or a smaller share of them, the whole model's pivots cost less than the rounds would.
MIN_OVERLOADED, MIN_OVERLOADED_SHARE = 100, 0.1
# One for each round, as a share of a usual toll plus the row's own. Half or twice these give much the same time.
STEPS = 0.01 + np.linspace(1.0, 0.0, 160) ** 2
MEMORY = 0.93  # The weight of the past in a running mean.
SETTLING = 0.85  # The same for the mean of the last tolls, which is better than any one of them.
DISCOUNT = 0.97  # A toll that is too low costs fewer pivots than one that is too high.

WARM = Precision(tolerances.FEASIBILITY, shift_limit=inf)


class Ascent:
    """Its pivots count, and are traced, as those of the job."""

    def __init__(self, job: Job, relaxed: RelaxedModel, variables: Ints) -> None:
        self._job, self._relaxed, self._variables = job, relaxed, variables[relaxed.variables]
        self._scaled = scale(relaxed.network) if job.scales else unscaled(relaxed.network)
        self._engine = self._opened("formal", "projected-steepest-edge", None)

    def run(self) -> Reals | None:
        """The tolls, or None if the network has no optimum. Raises OutOfBudget at a limit."""
        if self._engine.solve().status != Status.OPTIMAL:
            return None
        excess = self._excess()
        if np.count_nonzero(excess > 0) < max(MIN_OVERLOADED, MIN_OVERLOADED_SHARE * len(excess)):
            return np.zeros(len(excess))
        # On a tree, edge weights would cost the primal side more than the pivots that they save.
        self._engine = self._opened("primal", "dantzig", self._engine.statuses)
        tolls = DISCOUNT * self._climb()
        return tolls if self._solve_with(tolls) else None

    def statuses(self) -> Flags:
        """Of the whole form. They are dual feasible with the tolls, once `run` has returned those."""
        return self._relaxed.whole_statuses(self._engine.statuses)

    def _climb(self) -> Reals:
        usual, highest = self._relaxed.usual_tolls(), self._relaxed.highest_tolls()
        tolls, settled, mean, mean_square = np.zeros((4, len(usual)))
        for count, step in enumerate(STEPS, 1):
            excess, weight = self._excess(), (1.0 - MEMORY) / (1.0 - MEMORY**count)
            mean += weight * (excess - mean)
            mean_square += weight * (excess * excess - mean_square)
            drift = mean / np.sqrt(np.where(mean_square > 0, mean_square, 1.0))
            tolls = np.clip(tolls + step * (usual + tolls) * drift, 0.0, highest)
            if not self._solve_with(tolls):
                break
            settled += (1.0 - SETTLING) * (tolls - settled)
        return np.asarray(settled)

    def _excess(self) -> Reals:
        return self._relaxed.excess(self._engine.point().values * self._scaled.factors)

    def _opened(self, method: str, rule: str, statuses: Flags | None) -> Engine:
        settings = Settings(method, rule_factory(rule), seed=int(self._job.options.seed), network=True)
        engine = Engine(self._scaled.form, settings, statuses, self._job.budget, self._job.watch)
        self._job.attend(engine, self._scaled, self._variables)
        return engine

    def _solve_with(self, tolls: Reals) -> bool:
        self._scaled = self._scaled.with_costs_of(self._relaxed.with_tolls(self._relaxed.network, tolls))
        self._engine.change_levels(self._scaled.form)
        self._job.attend(self._engine, self._scaled, self._variables)
        return self._engine.solve(WARM, WARM).status == Status.OPTIMAL
