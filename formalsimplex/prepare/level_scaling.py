"""Scale the costs and bounds of a form whose matrix has been scaled, and bring their typical sizes near 1 too."""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import LARGEST_TYPICAL_BOUND, STRAY_BOUND
from formalsimplex.model.standard_form import StandardForm

if not cython.compiled:
    from math import log2

    from formalsimplex.base.arrays import GivenReals, Reals
    from formalsimplex.prepare.curtis_reid import power_of_two

FAR = 1e100  # The product of two numbers within this of 1 cannot overflow.


class GeometricMean:
    """A running geometric mean of the sizes that are neither zero nor infinite.

    A logarithm is taken only when the product grows far from 1.
    """

    def __init__(self) -> None:
        self.product, self.logarithm, self.count = 1.0, 0.0, 0.0

    def add(self, size: float) -> None:
        if 0.0 < size < inf:
            self.count += 1.0
            if 1.0 / FAR < self.product * size < FAR:
                self.product *= size
            else:
                self.logarithm += log2(self.product) + log2(size)
                self.product = 1.0

    def nearest_power_of_two(self) -> float:
        return power_of_two((self.logarithm + log2(self.product)) / max(self.count, 1.0))


def scaled_levels(form: StandardForm, line_factors: GivenReals) -> tuple[Reals, Reals, Reals, Reals, float]:
    """The scaled costs, lower and upper bounds, each variable's scale factor, and the objective's."""
    cost, lower, upper, size, mean = form.cost, form.lower, form.upper, len(line_factors), GeometricMean()
    for k in range(size):
        if 0.0 < abs(lower[k]) < STRAY_BOUND:
            mean.add(abs(lower[k]) / line_factors[k])
        if 0.0 < abs(upper[k]) < STRAY_BOUND:
            mean.add(abs(upper[k]) / line_factors[k])
    typical = mean.nearest_power_of_two()
    common, mean = typical / min(max(typical, 1.0), LARGEST_TYPICAL_BOUND), GeometricMean()
    for k in range(size):
        mean.add(abs(cost[k]) * line_factors[k] * common)
    objective_factor, levels = mean.nearest_power_of_two(), np.empty(4 * size)
    out, per_objective = levels, 1.0 / objective_factor
    for k in range(size):
        factor = out[3 * size + k] = line_factors[k] * common
        inverse = 1.0 / factor
        out[k] = cost[k] * factor * per_objective
        out[size + k], out[2 * size + k] = lower[k] * inverse, upper[k] * inverse
    return levels[:size], levels[size : 2 * size], levels[2 * size : 3 * size], levels[3 * size :], objective_factor
