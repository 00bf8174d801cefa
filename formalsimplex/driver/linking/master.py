"""The master problem: what the cuts so far say of the least cost, as a function of the linking columns' values."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.engine import FINE, Engine
from formalsimplex.simplex.settings import RuleFactory, Settings


class Proposal(NamedTuple):
    """No point within reach costs less than `estimate`."""

    values: Reals
    estimate: float


class Master:
    """Its variables are the linking values and then the estimate, which is counted in `_cost_unit`."""

    def __init__(self, lower: Reals, upper: Reals, rule: RuleFactory) -> None:
        self._lower, self._upper, self._settings = lower, upper, Settings("formal", rule, dense=True)
        self._rows: list[Reals] = []
        self._limits: list[float] = []
        self._cost_unit = 0.0

    def require(self, slopes: Reals, limit: float) -> None:
        """A feasibility cut: `slopes @ values <= limit`."""
        self._add(np.append(slopes, 0.0), limit)

    def underestimate(self, at: Reals, cost: float, slopes: Reals) -> None:
        """An optimality cut. The least cost is convex, so it lies above its tangent."""
        self._cost_unit = self._cost_unit or float(np.abs(slopes).max()) or 1.0
        self._add(np.append(slopes, -self._cost_unit), float(slopes @ at) - cost)

    def farthest(self, direction: Reals, reach: float) -> Proposal | None:
        """Before any optimality cut. None, here and below, if no point within `reach` of 0 meets the cuts."""
        return self._solve(np.append(-direction, 0.0), reach)

    def cheapest(self, reach: float) -> Proposal | None:
        return self._solve(np.append(np.zeros(len(self._lower)), 1.0), reach)

    def _add(self, row: Reals, limit: float) -> None:
        size = float(np.abs(row).max()) or 1.0
        if np.isfinite(row).all() and abs(limit / size) < inf:
            self._rows.append(row / size)
            self._limits.append(limit / size)

    def _solve(self, cost: Reals, reach: float) -> Proposal | None:
        cuts, last = len(self._rows), len(self._lower)
        form = StandardForm(
            Matrix.from_array(np.reshape(self._rows, (cuts, last + 1))),
            np.concatenate((cost, np.zeros(cuts))),
            np.concatenate((np.clip(-reach, self._lower, self._upper), np.full(1 + cuts, -inf))),
            np.concatenate((np.clip(reach, self._lower, self._upper), [inf], self._limits)),
            0.0,
        )
        engine = Engine(form, self._settings)
        if engine.solve(FINE).status != Status.OPTIMAL:
            return None
        values = engine.point().values
        return Proposal(values[:last], float(values[last]) * self._cost_unit)
