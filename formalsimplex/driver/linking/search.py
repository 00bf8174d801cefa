"""Look for good values of the linking columns by Benders' cutting planes, with the simplex method on the held model.

The held model's least cost is a convex function of the held values. Each round re-solves it on the formal side, and
its prices give a tangent, or its Farkas vector a cut. The next values lie only a little way from the best ones so far
toward the master's proposal. That steadies the search, and keeps each re-solve short.

J. F. Benders, "Partitioning procedures for solving mixed-variables programming problems", Numerische Mathematik 4
(1962), 238-252. W. Ben-Ameur and J. Neto, "Acceleration of cutting-plane and column generation algorithms: applications
to network design", Networks 49 (2007), 3-17.
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.driver.choices import loosening
from formalsimplex.driver.job import Job
from formalsimplex.driver.linking.held import HeldModel, Positions
from formalsimplex.driver.linking.master import Master
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.engine import Engine, Verdict
from formalsimplex.simplex.settings import Precision

STEP = 0.15  # The share of the way to the proposal. From 0.1 to 0.3 the time is much the same.
CLOSE_GAP = 1e-3  # Of the best cost. From here the whole model is the quicker way to the optimum.
ROUNDS, ROUNDS_PER_COLUMN = 50, 4  # About twice what is usual.
TRIES_FOR_A_START, WIDENING = 8, 2.0
LARGE_BOUND = 0.95  # As a quantile of the bounds' sizes.

COLD = Precision(tolerances.FEASIBILITY)
WARM = Precision(tolerances.FEASIBILITY, shift_limit=inf)


class Found(NamedTuple):
    """The whole form's basis at the best `values`, for the perturbed `cost`. `generous` gives each value's scale."""

    statuses: Flags
    values: Reals
    generous: Reals
    cost: Reals


class Search:
    """Values are counted in `units`, so that 1 is generous for each column. `best` are the cheapest ones so far.

    `cost` is the whole form's, perturbed once for all rounds: cuts under different perturbations would not agree.
    """

    def __init__(self, job: Job, scaled: Scaled, variables: Ints, linking: Positions) -> None:
        form = scaled.form
        self._job, self._scaled, self._variables, self.linking = job, scaled, variables, linking
        self._held, self.units = HeldModel(form, linking), _generous_values(form, linking)
        self.cost = _perturbed_cost(form, self._held, int(job.options.seed))
        self._master = Master(form.lower[linking] / self.units, form.upper[linking] / self.units, job.rule_factory)
        self._engine: Engine | None = None
        self.best, self._least_cost = np.zeros(len(linking)), inf
        self.statuses: Flags | None = None  # Of the whole form, at `best`.
        for slopes, limit in self._held.own_inequalities():
            self._master.require(slopes * self.units, limit)

    def run(self) -> Found | None:
        """None if no feasible values are found. Raises OutOfBudget at a limit."""
        reach = self._find_a_start()
        if self.statuses is None:
            return None
        for _ in range(ROUNDS + ROUNDS_PER_COLUMN * len(self.linking)):
            reach = max(reach, WIDENING * float(np.abs(self.best).max()))
            proposal = self._master.cheapest(reach)
            if proposal is None or self._least_cost - proposal.estimate <= CLOSE_GAP * abs(self._least_cost):
                break
            if not self._learn_from(self.best + STEP * (proposal.values - self.best)):
                break
        return Found(self.statuses, self.best * self.units, self.units, self.cost)

    def latest_statuses(self) -> Flags | None:
        """Where the search stands when it is stopped."""
        if self._engine is None:
            return None
        return self._held.whole_statuses(self._engine.statuses, np.zeros(len(self._held.variables)))

    def _find_a_start(self) -> float:
        """Try ever more generous values, and return how far they went."""
        direction, reach = np.sign(loosening(self._scaled.form, self.linking)), 1.0
        for _ in range(TRIES_FOR_A_START):
            proposal = self._master.farthest(direction, reach)
            if proposal is not None and (not self._learn_from(proposal.values) or self.statuses is not None):
                break
            reach *= WIDENING
        return reach

    def _learn_from(self, values: Reals) -> bool:
        """Add the cut for these values. False if there is none, as when the held model is unbounded."""
        held = self._held
        held.hold(values * self.units)
        crossed = (held.lower.values > held.upper.values + tolerances.FEASIBILITY).astype(np.float64)
        if crossed.any():
            self._cut_off(values, crossed, -crossed)
            return True
        engine, verdict = self._solve_held(values)
        if verdict.status == Status.OPTIMAL:
            self._add_tangent(values, engine)
        elif verdict.status == Status.INFEASIBLE and verdict.vector is not None:
            self._cut_off(values, np.maximum(verdict.vector, 0.0), np.minimum(verdict.vector, 0.0))
        return verdict.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def _solve_held(self, values: Reals) -> tuple[Engine, Verdict]:
        held, scaled, is_first = self._held, self._scaled, self._engine is None
        offset = scaled.form.offset + float(self.cost[self.linking] @ (values * self.units))
        lower = np.minimum(held.lower.values, held.upper.values)
        form = StandardForm(held.matrix, self.cost[held.variables], lower, held.upper.values, offset)
        part = Scaled(form, scaled.factors[held.variables], scaled.objective_factor)
        engine = self._engine = self._engine or self._job.open(part, None, self._variables[held.variables])
        engine.change_levels(form)
        self._job.attend(engine, part, self._variables[held.variables])
        return engine, engine.solve(COLD if is_first else WARM, WARM)

    def _add_tangent(self, values: Reals, engine: Engine) -> None:
        point, form = engine.point(), engine.form
        cost = float((form.cost * point.values).sum()) + form.offset - self._scaled.form.offset
        through_bounds = self._held.slopes(np.maximum(point.reduced_costs, 0.0), np.minimum(point.reduced_costs, 0.0))
        self._master.underestimate(values, cost, (self.cost[self.linking] + through_bounds) * self.units)
        if cost < self._least_cost:
            self.best, self._least_cost = values, cost
            self.statuses = self._held.whole_statuses(point.statuses, point.reduced_costs)

    def _cut_off(self, values: Reals, on_lower: Reals, on_upper: Reals) -> None:
        """`on_lower @ lower + on_upper @ upper` is positive for these values, and for no feasible ones."""
        held = self._held
        pairs = (on_lower, held.lower.values), (on_upper, held.upper.values)
        excess = sum(float((weights * np.where(np.isinf(ends), 0.0, ends)).sum()) for weights, ends in pairs)
        slopes = held.slopes(on_lower, on_upper) * self.units
        self._master.require(slopes, float(slopes @ values) - excess)


def _generous_values(form: StandardForm, linking: Positions) -> Reals:
    """Those at which a column's usual term is as large as the model's large bounds."""
    sizes, terms = np.abs(np.concatenate((form.lower, form.upper))), form.matrix.with_columns(linking)
    sizes = sizes[(sizes > 0) & (sizes < inf)]
    usual_entries = np.add.reduceat(np.abs(terms.value), terms.start[:-1]) / np.diff(terms.start)
    return np.asarray((np.quantile(sizes, LARGE_BOUND) if len(sizes) else 1.0) / usual_entries)


def _perturbed_cost(form: StandardForm, held: HeldModel, seed: int) -> Reals:
    """Each cost moves so that it draws its variable more firmly to a bound that it has in the held model."""
    cost, own = form.cost.copy(), form.cost[held.variables]
    has_lower, has_upper = np.isfinite(held.lower.values), np.isfinite(held.upper.values)
    way = np.where(has_upper & (~has_lower | (own < 0)), -1.0, has_lower) * (form.lower < form.upper)[held.variables]
    noise = np.random.default_rng(abs(seed)).uniform(1.0, 2.0, len(own))
    cost[held.variables] += way * tolerances.COST_PERTURBATION * (1.0 + np.abs(own)) * noise
    return cost
