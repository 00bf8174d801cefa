"""The interior point's data, its point, and how far that is from optimal.

The problem is the standard form: minimise `c'z` with `[A, -I] z = 0`. Each finite bound of a variable that is not
fixed is a *term* k, with a sign of +1 for a lower bound and -1 for an upper, a slack s and a multiplier w:

    [A, -I] z = 0        sign (z - bound) = s        [A, -I]' y + sum(sign w) = c        s w = 0,  s, w >= 0
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import BARRIER_MU_WITHOUT_BOUNDS
from formalsimplex.model.standard_form import StandardForm

if not cython.compiled:
    from math import sqrt

    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import zero_reals


class Problem:
    """The standard form with its terms. Term k belongs to `variable[k]`. `moves` is 0 if fixed, and otherwise 1."""

    def __init__(self, form: StandardForm) -> None:
        (self.rows, self.columns), self.start, self.row, self.value = form.matrix
        self.size, self.cost, moves = self.rows + self.columns, form.cost, form.lower < form.upper
        ends = np.stack((form.lower, form.upper), axis=1)
        variable, side = np.nonzero(np.isfinite(ends) & moves[:, None])
        self.variable, self.sign, self.bound = variable.astype(np.int32), 1.0 - 2.0 * side, ends[variable, side]
        self.terms, self.moves = len(variable), moves.astype(np.float64)

    def add_product(self, x: Reals, factor: float, out: Reals) -> None:
        """`out += factor A x`."""
        for j in range(self.columns):
            term = factor * x[j]
            for k in range(self.start[j], self.start[j + 1]):
                out[self.row[k]] += self.value[k] * term

    def add_transposed_product(self, y: Reals, factor: float, out: Reals) -> None:
        """`out += factor A' y`."""
        for j in range(self.columns):
            total = 0.0
            for k in range(self.start[j], self.start[j + 1]):
                total += self.value[k] * y[self.row[k]]
            out[j] += factor * total


class Iterate:
    """A point, or a direction."""

    def __init__(self, problem: Problem) -> None:
        self.z, self.y = zero_reals(problem.size), zero_reals(problem.rows)
        self.s, self.w = zero_reals(problem.terms), zero_reals(problem.terms)

    def move(self, along: Iterate, primal: float, dual: float) -> None:
        for v in range(len(self.z)):
            self.z[v] += primal * along.z[v]
        for i in range(len(self.y)):
            self.y[i] += dual * along.y[i]
        for k in range(len(self.s)):
            self.s[k] += primal * along.s[k]
            self.w[k] += dual * along.w[k]

    def mean_product_after(self, along: Iterate, primal: float, dual: float) -> float:
        total = 0.0
        for k in range(len(self.s)):
            total += (self.s[k] + primal * along.s[k]) * (self.w[k] + dual * along.w[k])
        return total / max(len(self.s), 1)


class Residuals:
    """The residuals of the rows, bounds and costs. The errors are relative to the sizes of the point and the costs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rows, self.bounds = zero_reals(problem.rows), zero_reals(problem.terms)
        self.costs = zero_reals(problem.size)
        self.mu = self.objective = self.primal_error = self.dual_error = self.gap = self.complementarity = inf
        self.dual_objective = -inf
        self.largest_cost = float(np.abs(problem.cost).max(initial=0.0))

    def compute(self, point: Iterate) -> None:
        lp, objective, products = self.problem, 0.0, 0.0
        for v in range(lp.size):
            self.costs[v] = lp.cost[v]
            objective += lp.cost[v] * point.z[v]
        for i in range(lp.rows):
            self.rows[i] = point.z[lp.columns + i]
            self.costs[lp.columns + i] += point.y[i]
        lp.add_product(point.z, -1.0, self.rows)
        lp.add_transposed_product(point.y, -1.0, self.costs)
        dual_objective = 0.0
        for k in range(lp.terms):
            self.bounds[k] = lp.sign[k] * (point.z[lp.variable[k]] - lp.bound[k]) - point.s[k]
            self.costs[lp.variable[k]] -= lp.sign[k] * point.w[k]
            dual_objective += lp.sign[k] * point.w[k] * lp.bound[k]
            products += point.s[k] * point.w[k]
        for v in range(lp.size):  # A fixed variable takes any reduced cost.
            dual_objective += (1.0 - lp.moves[v]) * self.costs[v] * point.z[v]
            self.costs[v] *= lp.moves[v]
        self.mu, self.objective = products / lp.terms if lp.terms else BARRIER_MU_WITHOUT_BOUNDS, objective
        self.dual_objective = dual_objective
        self.complementarity = products / (1.0 + abs(objective))
        self.gap = max(abs(objective - dual_objective) / (1.0 + abs(objective)), self.complementarity)
        self.primal_error = max(largest(self.rows), self.largest_bound_error()) / (1.0 + root_mean_square(point.z))
        self.dual_error = largest(self.costs) / (1.0 + self.largest_cost)

    def largest_bound_error(self) -> float:
        worst = 0.0
        for k in range(self.problem.terms):
            worst = max(worst, abs(self.bounds[k]) / (1.0 + abs(self.problem.bound[k])))
        return worst

    def error(self) -> float:
        """Return the worst of the two infeasibilities and the gap. It is NaN if any of them is not finite."""
        return max(self.primal_error, self.dual_error, self.gap) + 0.0 * (
            self.primal_error + self.dual_error + self.gap
        )


def largest(vector: Reals) -> float:
    worst = 0.0
    for k in range(len(vector)):
        worst = max(worst, abs(vector[k]))
    return worst


def root_mean_square(vector: Reals) -> float:
    total = 0.0
    for k in range(len(vector)):
        total += vector[k] * vector[k]
    return sqrt(total / max(len(vector), 1))
