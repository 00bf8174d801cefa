"""Choose units in which entries, costs and bounds are near 1, so that one set of tolerances suits every model.

Every factor is a power of two, so scaling and its inverse are exact.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.prepare.balance import Balance
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.tolerances import STRAY_BOUND, STRAY_ENTRY

LARGEST_TYPICAL_BOUND = 2.0**10  # Values this large still leave digits below the finest tolerance.
LARGEST_EXPONENT = 200  # Products of a few such factors stay within the range of doubles.


class Scaled(NamedTuple):
    """A variable's own value is `unit` times its value in `form`, and the objective's is `objective_unit` times."""

    form: StandardForm
    unit: Reals
    objective_unit: float

    def unscale(self, point: Point) -> Point:
        return Point(point.statuses, point.values * self.unit, point.reduced_costs * (self.objective_unit / self.unit))

    def unscale_ray(self, ray: Reals) -> Reals:
        return ray * self.unit[: len(ray)]

    def unscale_multipliers(self, rows: Reals) -> Reals:
        return rows / self.unit[self.form.matrix.shape[1] :]


def unscaled(form: StandardForm) -> Scaled:
    return Scaled(form, np.ones(len(form.cost)), 1.0)


def scale(form: StandardForm) -> Scaled:
    matrix, unit = form.matrix, np.ones(len(form.cost))
    magnitude = np.abs(matrix.value)
    least, largest = magnitude.min(initial=1.0), magnitude.max(initial=1.0)
    if least < largest:
        balance = Balance(matrix, magnitude)
        if least < largest * STRAY_ENTRY:
            balance.drop_strays()
        balance.run()
        rows, columns = _powers_of_two(balance.row_exponent), _powers_of_two(balance.column_exponent)
        matrix = matrix._replace(value=np.asarray(balance.scaled(matrix.value, rows, columns)))
        unit = np.concatenate((columns, 1.0 / rows))
    bounds = np.array((form.lower, form.upper))
    typical_bound = _typical((bounds / unit)[np.abs(bounds) < STRAY_BOUND])
    unit *= typical_bound / min(max(typical_bound, 1.0), LARGEST_TYPICAL_BOUND)
    cost = form.cost * unit
    objective_unit = _typical(cost)
    scaled = StandardForm(
        matrix, cost / objective_unit, form.lower / unit, form.upper / unit, form.offset / objective_unit
    )
    return Scaled(scaled, unit, objective_unit)


def _powers_of_two(exponents: Reals) -> Reals:
    powers: Reals = np.exp2(np.rint(np.maximum(np.minimum(exponents, LARGEST_EXPONENT), -LARGEST_EXPONENT)))
    return powers


def _typical(numbers: Reals) -> float:
    """The power of two nearest the geometric mean of the sizes of those that are not zero."""
    sizes = np.abs(numbers[numbers != 0])
    return math.ldexp(1.0, round(np.log2(sizes).sum() / len(sizes))) if len(sizes) else 1.0
