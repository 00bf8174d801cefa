"""Newton's direction toward a given change t in the products `s w`.

The terms are eliminated by `ds = sign dz + r` and `dw = (t - w ds) / s`, where r is what their equations lack. With
`H = sum(w / s)` that leaves

    -H dz + [A, -I]' dy = f            [A, -I] dz = g

and eliminating the logicals gives the quasi-definite system. The primal and the dual regularisation add a little to
its diagonal, which acts as a pull toward the present point and does not move the optimum.

A. Altman and J. Gondzio, "Regularized symmetric indefinite systems in interior point methods for linear and quadratic
optimization", Optimization Methods and Software 11 (1999), 275-302.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import (
    BARRIER_FIXED_WEIGHT,
    BARRIER_MIN_DUAL_SIZE,
    BARRIER_SOLVE_ERROR,
    BARRIER_SOLVE_SHARE,
    DUAL_REGULARISATION_DISTANCE,
    MIN_DUAL_REGULARISATION,
    MIN_PRIMAL_REGULARISATION,
    PRIMAL_REGULARISATION_DISTANCE,
)

if not cython.compiled:
    from formalsimplex.barrier.iterate import Iterate, Problem, Residuals, largest, root_mean_square
    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import zero_reals
    from formalsimplex.linalg.cholesky.system import QuasiDefiniteSystem

MAX_REFINEMENTS = 4


class Newton:
    """Computes Newton directions. `target` is t, and `solves` counts the solves with the factors."""

    def __init__(self, problem: Problem, system: QuasiDefiniteSystem, point: Iterate, residuals: Residuals) -> None:
        self.problem, self.system, self.point, self.residuals = problem, system, point, residuals
        self.h, self.f = zero_reals(problem.size), zero_reals(problem.size)
        self.e, self.g = zero_reals(problem.rows), zero_reals(problem.rows)
        self.target, self.inverse_slack = zero_reals(problem.terms), zero_reals(problem.terms)
        self.f_left, self.x_more = zero_reals(problem.columns), zero_reals(problem.columns)
        self.g_left, self.y_more = zero_reals(problem.rows), zero_reals(problem.rows)
        self.solves = 0

    def factorise(self, poll: Callable[[], None]) -> None:
        """Factorise the system at the present point, with the primal regularisation in H and the dual one in E."""
        lp = self.problem
        self.h[:] = 0.0
        for k in range(lp.terms):
            self.inverse_slack[k] = 1.0 / self.point.s[k]
            self.h[lp.variable[k]] += self.point.w[k] * self.inverse_slack[k]
        mu, usual_z = self.residuals.mu, 1.0 + root_mean_square(self.point.z)
        usual_y = BARRIER_MIN_DUAL_SIZE + root_mean_square(self.point.y)
        for v in range(lp.size):
            size = usual_z + abs(self.point.z[v])
            primal = mu / (PRIMAL_REGULARISATION_DISTANCE * PRIMAL_REGULARISATION_DISTANCE * size)
            self.h[v] = max(self.h[v], max(primal, MIN_PRIMAL_REGULARISATION * usual_y) / size)
        for i in range(lp.rows):
            size = usual_y + abs(self.point.y[i])
            dual = mu / (DUAL_REGULARISATION_DISTANCE * DUAL_REGULARISATION_DISTANCE * size)
            self.e[i] = max(dual, MIN_DUAL_REGULARISATION * usual_z) / size
        self.factorise_diagonals(poll)

    def factorise_evenly(self, poll: Callable[[], None]) -> None:
        """Factorise the system with H = I, for least-squares solutions."""
        self.h[:] = 1.0
        self.e[:] = 1.0 / (DUAL_REGULARISATION_DISTANCE * DUAL_REGULARISATION_DISTANCE)
        self.factorise_diagonals(poll)

    def factorise_diagonals(self, poll: Callable[[], None]) -> None:
        lp = self.problem
        for v in range(lp.size):
            self.h[v] = self.h[v] if lp.moves[v] != 0.0 else BARRIER_FIXED_WEIGHT
        for i in range(lp.rows):
            self.e[i] += 1.0 / self.h[lp.columns + i]
        self.system.factorise(self.h[: lp.columns], self.e, poll)

    def direction(self, out: Iterate) -> None:
        lp, point = self.problem, self.point
        for v in range(lp.size):
            self.f[v] = self.residuals.costs[v]
        for k in range(lp.terms):
            pull = (self.target[k] - point.w[k] * self.residuals.bounds[k]) * self.inverse_slack[k]
            self.f[lp.variable[k]] -= lp.sign[k] * pull
        self.solve(self.residuals.rows, out)
        self.complete(out)

    def solve(self, g: Reals, out: Iterate) -> None:
        """Solve for the columns' dz and for dy, from `f` and g."""
        n = self.problem.columns
        for i in range(self.problem.rows):
            self.g[i] = g[i] - self.f[n + i] / self.h[n + i]
        self.system.solve(self.f[:n], self.g, out.z[:n], out.y)
        self.solves += 1

    def complete(self, out: Iterate) -> None:
        """Fill in the logicals' dz, ds and dw, which follow from the columns' dz and dy."""
        lp, point = self.problem, self.point
        for i in range(lp.rows):
            out.z[lp.columns + i] = -(self.f[lp.columns + i] + out.y[i]) / self.h[lp.columns + i]
        for k in range(lp.terms):
            out.s[k] = lp.sign[k] * out.z[lp.variable[k]] + self.residuals.bounds[k]
            out.w[k] = (self.target[k] - point.w[k] * out.s[k]) * self.inverse_slack[k]

    def refine(self, out: Iterate) -> bool:
        """Improve the latest direction by iterative refinement. Return False if it needed none."""
        row_allowance = BARRIER_SOLVE_SHARE * largest(self.residuals.rows) + BARRIER_SOLVE_ERROR
        cost_allowance = BARRIER_SOLVE_SHARE * largest(self.residuals.costs) + BARRIER_SOLVE_ERROR
        error, steps = self.error_of(out, row_allowance, cost_allowance), 0
        while error > 1.0 and steps < MAX_REFINEMENTS:
            self.system.solve(self.f_left, self.g_left, self.x_more, self.y_more)
            self.add_correction(out, 1.0)
            before, error, steps = error, self.error_of(out, row_allowance, cost_allowance), steps + 1
            if not error < before:
                self.add_correction(out, -1.0)
            if not error < 0.3 * before:
                break
        self.solves += steps
        if steps:
            self.complete(out)
        return steps > 0

    def error_of(self, out: Iterate, row_allowance: float, cost_allowance: float) -> float:
        lp = self.problem
        for j in range(lp.columns):
            self.f_left[j] = self.f[j] + self.h[j] * out.z[j]
        lp.add_transposed_product(out.y, -1.0, self.f_left)
        for i in range(lp.rows):
            self.g_left[i] = self.g[i] - self.e[i] * out.y[i]
        lp.add_product(out.z, -1.0, self.g_left)
        return max(largest(self.g_left) / row_allowance, largest(self.f_left) / cost_allowance)

    def add_correction(self, out: Iterate, sign: float) -> None:
        for j in range(self.problem.columns):
            out.z[j] += sign * self.x_more[j]
        for i in range(self.problem.rows):
            out.y[i] += sign * self.y_more[i]

    # ---- The targets ----

    def aim_at_zero(self) -> None:
        for k in range(self.problem.terms):
            self.target[k] = -self.point.s[k] * self.point.w[k]

    def aim_at_centre(self, mu: float, predictor: Iterate, share: float) -> None:
        """Move the target to products of mu, less this share of the predictor's second-order term."""
        for k in range(self.problem.terms):
            self.target[k] += mu - share * predictor.s[k] * predictor.w[k]

    def pull_outliers(self, along: Iterate, primal: float, dual: float, low: float, high: float) -> None:
        """Add Gondzio's corrector: aim the products that these steps would leave outside [low, high] at its ends."""
        for k in range(self.problem.terms):
            product = (self.point.s[k] + primal * along.s[k]) * (self.point.w[k] + dual * along.w[k])
            self.target[k] += max(low - product, 0.0) + max(min(high - product, 0.0), -high)


def to_boundary(values: Reals, changes: Reals) -> tuple[float, int]:
    """Return the step along the changes that first takes a value to 0, and that value's index, or else (inf, -1)."""
    first, step = -1, 1e100
    for k in range(len(values)):
        if values[k] + step * changes[k] < 0.0:
            first, step = k, -values[k] / changes[k]
    return step if first >= 0 else inf, first
