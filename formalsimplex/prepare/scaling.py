"""Choose units in which entries, costs and bounds are near 1, so that one set of tolerances suits every model.

Every scale factor is a power of two, so scaling and its inverse are exact.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.scans import extremes
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import Estimate, Point, StandardForm
from formalsimplex.prepare.curtis_reid import CurtisReid, scaled_matrix
from formalsimplex.prepare.level_scaling import scaled_levels
from formalsimplex.prepare.selection import Columns

EQUILIBRATION_PASSES = 4


class Scaled(NamedTuple):
    """A scaled form. A variable's own value is its factor times its value in `form`, and likewise the objective's."""

    form: StandardForm
    factors: Reals
    objective_factor: float

    def objective_at(self, estimate: Estimate) -> float:
        return self.objective_factor * (float(self.form.cost @ estimate.values) + self.form.offset)

    def unscale_estimate(self, estimate: Estimate) -> Estimate:
        return Estimate(estimate.values * self.factors, estimate.reduced_costs / self.factors * self.objective_factor)

    def unscale(self, point: Point) -> Point:
        reduced_costs = point.reduced_costs / self.factors
        reduced_costs *= self.objective_factor
        return Point(point.statuses, point.values * self.factors, reduced_costs)


class MatrixScaling(NamedTuple):
    """The part of a scaling that outlives an edit to the costs or bounds."""

    matrix: Matrix
    factors: Reals
    entries_seen: int  # When all the factors were last chosen together.

    def is_outgrown_by(self, matrix: Matrix) -> bool:
        """Whether the matrix has doubled since the factors were chosen, so that they should be chosen anew."""
        return len(matrix.value) > 2 * self.entries_seen

    def of(self, form: StandardForm) -> Scaled:
        cost, lower, upper, factors, objective_factor = scaled_levels(form, self.factors)
        return Scaled(
            StandardForm(self.matrix, cost, lower, upper, form.offset / objective_factor), factors, objective_factor
        )


def unscaled(form: StandardForm) -> Scaled:
    return Scaled(form, np.ones(len(form.cost)), 1.0)


def scale(form: StandardForm) -> Scaled:
    return matrix_scaling(form.matrix).of(form)


def matrix_scaling(matrix: Matrix) -> MatrixScaling:
    exponents = CurtisReid(matrix)
    exponents.run()
    factors = exponents.factors()
    return MatrixScaling(
        scaled_matrix(matrix, factors) if extremes(factors) != (1.0, 1.0) else matrix, factors, len(matrix.value)
    )


def row_scaling(matrix: Matrix) -> MatrixScaling:
    """Scale only the rows, so that each one's largest entry is near 1. The columns keep the user's units.

    A few huge entries, such as big Ms, drag the usual scaling's columns far from the units of their values.
    """
    largest = np.zeros(matrix.shape[0])
    np.maximum.at(largest, matrix.row, np.abs(matrix.value))
    factors = np.concatenate((np.ones(matrix.shape[1]), np.ldexp(1.0, np.frexp(largest)[1])))
    return MatrixScaling(scaled_matrix(matrix, factors), factors, len(matrix.value))


def equilibrated(form: StandardForm) -> Scaled:
    """Scale so that no entry is far above 1.

    The usual scaling weighs tiny entries as much as huge ones, and can leave both.
    """
    factors = Columns(form.matrix).equilibration(EQUILIBRATION_PASSES)
    return MatrixScaling(scaled_matrix(form.matrix, factors), factors, len(form.matrix.value)).of(form)
