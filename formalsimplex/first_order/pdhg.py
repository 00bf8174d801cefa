"""The primal-dual hybrid gradient method (PDHG), reflected, with Halpern's anchor and with restarts.

Between two restarts only the *working* lines move. A column that is firmly at a bound rests, and so does a row that is
far from its bounds. The error is always that of the whole model, and a resting line that adds to it is called back.

T. Pock and A. Chambolle, "Diagonal preconditioning for first order primal-dual algorithms in convex optimization",
ICCV 2011, 1762-1769. D. Applegate and others, "Practical large-scale linear programming using primal-dual hybrid
gradient", NeurIPS 2021. H. Lu and J. Yang, "Restarted Halpern PDHG for linear programming", arXiv:2407.16144 (2024).
"""

from __future__ import annotations

from math import inf, isfinite, sqrt

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import FIRST_ORDER_STANDSTILL, FIRST_ORDER_WEIGHT_RANGE, STRAY_BOUND
from formalsimplex.first_order.residuals import Residuals
from formalsimplex.first_order.sliced_matrix import SlicedMatrix
from formalsimplex.first_order.steps import Lines, take_steps
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import equilibrated

MEASURE_EVERY = 64  # Iterations.
STEP = 0.998  # Of the longest that is sure to converge.
# A restart comes when the error has fallen to this share, or after this share of all the iterations so far.
ENOUGH_DECAY, LONGEST_SHARE = 0.2, 0.25
# The weight's logarithm goes this share of the way to the ratio of the moves, and follows that of the errors a little.
SMOOTHING, BALANCE, MOST_IMBALANCE = 0.35, 0.2, 100.0
FIRST_REST = 128  # Iterations. Earlier points say little of which lines matter.
RESTING_SHARE = 0.1  # Of its resting entries, which still count against the length of a line's step.
# For each entry and each line: the work of a step, of a measurement, and of a restart. Each has a fixed part too.
STEP_WORK, MEASURE_WORK, RESTART_WORK = (0.45, 2.0, 100), (0.5, 8.0, 20_000), (3.0, 60.0, 200_000)


def step_work(form: StandardForm) -> int:
    """Return the work of one iteration while no line rests."""
    return _work(STEP_WORK, 2 * len(form.matrix.value), len(form.cost))


class FirstOrder:
    """The first-order method on one standard form. It gives no verdict: without an optimum, its error stays large.

    `error` is the worst of the relative primal residual, dual residual and gap. It and `point` are as last measured.
    How the iterations are split among calls changes nothing.
    """

    def __init__(self, form: StandardForm) -> None:
        self._form, self._units, self._objective_unit = equilibrated(form)
        self._matrix, self._transposed = self._form.matrix, self._form.matrix.transposed()
        self._width, self._size = form.matrix.shape[1], (2 * len(form.matrix.value), len(form.cost))
        self._is_working = np.ones(len(form.cost), np.bool_)
        self._kept = np.arange(self._width), np.arange(form.matrix.shape[0])
        self.iterations, self.work, self.error = 0, 2 * _work(RESTART_WORK, *self._size), inf
        self._since_anchor, self._anchor_error = 0, inf
        with np.errstate(all="ignore"):  # An overflow makes the error infinite.
            self._residuals = Residuals(self._form, *self._working_matrices())
            self._measure()
            self._weight, self._products = self._first_weight(), self._present_products()
            self._set_anchor(self._residuals.by_columns, self._residuals.by_rows)

    def iterate(self, count: int) -> None:
        """Take this many more iterations."""
        while count > 0:
            steps = min(count, MEASURE_EVERY - self._since_anchor % MEASURE_EVERY)
            take_steps(self._columns, self._rows, self._cost, self._since_anchor, steps)
            self.iterations, self._since_anchor = self.iterations + steps, self._since_anchor + steps
            self.work, count = self.work + steps * self._step_work, count - steps
            if self._since_anchor % MEASURE_EVERY == 0:
                with np.errstate(all="ignore"):  # The point runs away if there is no optimum.
                    self._look()

    def point(self) -> tuple[Reals, Reals]:
        """Return the values and the reduced costs of all n + m variables."""
        values, reduced_costs = np.asarray(self._residuals.values), np.asarray(self._residuals.reduced_costs)
        return values * self._units, reduced_costs * self._objective_unit / self._units

    def measures(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Return the primal and the dual objective, and the two relative infeasibilities."""
        residuals, unit = self._residuals, self._objective_unit
        objectives = residuals.objective * unit, residuals.dual_objective * unit
        return objectives, (residuals.primal_error, residuals.dual_error)

    def _look(self) -> None:
        """Measure the trial point, and restart from it if that is due."""
        residuals, (columns, rows), square = self._residuals, self._kept, self._weight**2
        np.asarray(residuals.values)[columns] = self._columns.trial
        np.asarray(residuals.reduced_costs)[self._width :][rows] = self._rows.trial
        self._measure()
        resting = residuals.resting_columns + square * residuals.resting_rows
        lacks_lines = resting > residuals.working_columns + square * residuals.working_rows
        has_decayed = self.error <= ENOUGH_DECAY * self._anchor_error
        if lacks_lines or has_decayed or self._since_anchor >= LONGEST_SHARE * self.iterations:
            self._restart(lacks_lines)

    def _measure(self) -> None:
        residuals = self._residuals
        residuals.measure(self._is_working.view(np.int8))
        errors = residuals.primal_error, residuals.dual_error, residuals.gap
        self.error = max(errors) if isfinite(sum(errors)) else inf
        self.work += _work(MEASURE_WORK, *self._size)

    def _restart(self, lacks_lines: bool) -> None:
        """Choose the weight and the working lines anew. If lines were lacking, none of them is sent to rest."""
        self._weight = self._next_weight(balances=not lacks_lines)
        earlier, self._products = self._products, self._present_products()
        if self.iterations < FIRST_REST:
            self._set_anchor(self._columns.matrix, self._rows.matrix)
            return
        self._is_working = self._may_move(np.abs(self._products - earlier)) | (self._is_working & lacks_lines)
        self._kept = np.flatnonzero(self._is_working[: self._width]), np.flatnonzero(self._is_working[self._width :])
        self._set_anchor(*self._working_matrices())
        self.work += _work(RESTART_WORK, *self._size)

    def _first_weight(self) -> float:
        """Return the norm of the costs over that of the rows' bounds."""
        bounds = np.abs((self._form.lower, self._form.upper))[:, self._width :]
        bounds = np.where(bounds < STRAY_BOUND, bounds, 0.0).max(axis=0)
        norm = sqrt(np.sum(bounds * bounds * np.asarray(self._residuals.share)[self._width :]))
        return _within_range(self._residuals.cost_norm / norm) if norm > 0.0 < self._residuals.cost_norm else 1.0

    def _next_weight(self, *, balances: bool) -> float:
        """Return the primal weight, by which dual steps are multiplied and primal steps divided."""
        weight, residuals = self._weight, self._residuals
        primal_move, dual_move = _move(self._columns), _move(self._rows)
        if FIRST_ORDER_STANDSTILL < primal_move < inf and FIRST_ORDER_STANDSTILL < dual_move < inf:
            weight *= (dual_move / primal_move) ** SMOOTHING
        if balances and self.error < inf and residuals.primal_error > 0.0 < residuals.dual_error:
            imbalance = residuals.primal_error / residuals.dual_error
            weight *= min(max(imbalance, 1.0 / MOST_IMBALANCE), MOST_IMBALANCE) ** BALANCE
        return _within_range(weight)

    def _present_products(self) -> Reals:
        """Return `A' y` and `A x` in one vector."""
        both = self._residuals.by_columns, self._residuals.by_rows
        return np.concatenate([np.asarray(matrix.product)[: matrix.columns] for matrix in both])

    def _may_move(self, drift: Reals) -> NDArray[np.bool_]:
        """Mark the lines whose margins are within their own drift since the last restart, plus a typical one."""
        width, form, residuals = self._width, self._form, self._residuals
        values, margin = np.asarray(residuals.values), np.abs(residuals.reduced_costs)
        # A column's margin is its reduced cost, and a row's is its distance from its nearer bound.
        margin[width:] = np.minimum(values - form.lower, form.upper - values)[width:]
        unit = np.sqrt(residuals.share)
        margin, drift = margin * unit, drift * unit
        for part in (drift[:width], drift[width:]):
            part += sqrt(np.sum(part * part) / max(len(part), 1))
        return margin <= drift

    def _working_matrices(self) -> tuple[SlicedMatrix, SlicedMatrix]:
        columns, rows = self._kept
        return SlicedMatrix(self._matrix, columns, rows), SlicedMatrix(self._transposed, rows, columns)

    def _set_anchor(self, by_columns: SlicedMatrix, by_rows: SlicedMatrix) -> None:
        """Start the working lines from the measured point. The resting columns' terms go into the rows' bounds."""
        form, residuals, columns, rows = self._form, self._residuals, self._kept[0], self._kept[1] + self._width
        values, duals = np.asarray(residuals.values), np.asarray(residuals.reduced_costs)[rows]
        by_rows.multiply(values[columns])
        at_rest = self._products[rows] - np.asarray(by_rows.product)[: len(rows)]
        primal_steps, dual_steps = self._steps(by_columns, columns) / self._weight, self._steps(by_rows, rows)
        self._columns = Lines(by_columns, values[columns], primal_steps, form.lower[columns], form.upper[columns])
        bounds = form.lower[rows] - at_rest, form.upper[rows] - at_rest
        self._rows, self._cost = Lines(by_rows, duals, dual_steps * self._weight, *bounds), form.cost[columns]
        self._step_work = _work(STEP_WORK, by_columns.entries + by_rows.entries, len(columns) + len(rows))
        self._since_anchor, self._anchor_error = 0, self.error

    def _steps(self, matrix: SlicedMatrix, lines: NDArray[np.intp]) -> Reals:
        """Return step lengths with which the method converges: each is below the inverse of its line's sum."""
        working, whole = np.asarray(matrix.sums), 1.0 / np.asarray(self._residuals.share)[lines]
        return STEP / (working + RESTING_SHARE * (whole - working))


def _move(lines: Lines) -> float:
    """Return the distance from the anchor to the trial point, in the norm that the step lengths give."""
    return sqrt(np.sum(np.square(np.subtract(lines.trial, lines.anchor)) / lines.step))


def _within_range(weight: float) -> float:
    return min(max(weight, 1.0 / FIRST_ORDER_WEIGHT_RANGE), FIRST_ORDER_WEIGHT_RANGE)


def _work(rates: tuple[float, float, int], entries: int, lines: int) -> int:
    return int(rates[0] * entries + rates[1] * lines + rates[2])
