"""Complete values x and duals y to a complementary point of the whole model, and measure how far it is from optimal."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.model.standard_form import StandardForm

if not cython.compiled:
    from math import sqrt

    from formalsimplex.base.arrays import Flags
    from formalsimplex.first_order.sliced_matrix import SlicedMatrix


class Residuals:
    """`values` start with x and `reduced_costs` end with y. `measure` fills in the rest, and the relative errors.

    A variable has a reduced cost only at the bound that its sign calls for. What then misses the equations is the
    residual. Norms count a line's square in inverse proportion to its entries' sum, as the steps do.
    """

    def __init__(self, form: StandardForm, by_columns: SlicedMatrix, by_rows: SlicedMatrix) -> None:
        self.cost, self.lower, self.upper = form.cost, form.lower, form.upper
        self.by_columns, self.by_rows, self.width = by_columns, by_rows, by_columns.columns
        sums = np.concatenate((by_columns.sums, by_rows.sums))
        self.share = 1.0 / np.where(sums > 0.0, sums, 1.0)
        self.values, self.reduced_costs = np.clip(0.0, form.lower, form.upper), np.zeros(len(sums))
        self.cost_norm = sqrt(np.sum(form.cost * form.cost * self.share))

    def measure(self, is_working: Flags) -> None:
        """The squared residuals are added up in two parts: of the working lines, and of those that rest."""
        self.by_columns.multiply(self.reduced_costs[self.width :])
        self.by_rows.multiply(self.values)
        with cython.nogil:
            self._measure_columns(is_working)
            self._measure_rows(is_working)
        self.gap = abs(self.objective - self.dual_objective) / (1.0 + abs(self.objective) + abs(self.dual_objective))

    def _measure_columns(self, is_working: Flags) -> None:
        total = working = objective = dual_objective = 0.0
        for j in range(self.width):
            value, reduced_cost = self.values[j], self.cost[j] - self.by_columns.product[j]
            least = min(reduced_cost, 0.0) * (value == self.upper[j])
            self.reduced_costs[j] = kept = least + max(reduced_cost, 0.0) * (value == self.lower[j])
            square = (reduced_cost - kept) * (reduced_cost - kept) * self.share[j]
            total, working = total + square, working + square * is_working[j]
            objective, dual_objective = objective + self.cost[j] * value, dual_objective + kept * value
        self.dual_error = sqrt(total) / (1.0 + self.cost_norm)
        self.working_columns, self.resting_columns = working, total - working
        self.objective, self.dual_objective = objective, dual_objective

    def _measure_rows(self, is_working: Flags) -> None:
        total = working = size = dual_objective = 0.0
        for v in range(self.width, len(self.values)):
            activity, dual = self.by_rows.product[v - self.width], self.reduced_costs[v]
            value = min(max(activity, self.lower[v]), self.upper[v])
            self.values[v] = value = self.lower[v] if dual > 0.0 else self.upper[v] if dual < 0.0 else value
            square = (activity - value) * (activity - value) * self.share[v]
            total, working = total + square, working + square * is_working[v]
            size, dual_objective = size + value * value * self.share[v], dual_objective + dual * value
        self.primal_error = sqrt(total) / (1.0 + sqrt(size))
        self.working_rows, self.resting_rows = working, total - working
        self.dual_objective += dual_objective
