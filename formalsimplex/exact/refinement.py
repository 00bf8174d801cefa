"""Let floats take the pivots that fractions have found to be missing.

A pivot in fractions costs as much as hundreds in floats. So move the origin to the exact basic solution, take the exact
reduced costs as the costs, and magnify each until its worst error is large. That model has the same bases. Floats
can see what to mend in it, however small the errors were. A round gains some 14 digits for one exact factorisation.

A. M. Gleixner, D. E. Steffy and K. Wolter, "Iterative refinement for linear programming", INFORMS Journal on Computing
28 (2016), 449-464.
"""

from __future__ import annotations

from math import inf

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import MAGNIFIED_ERROR_BITS, MAX_MAGNIFIED_BITS
from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, difference, magnitude
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled


def worst_error(tableau: ExactTableau) -> float:
    """Return the binary logarithm of the largest primal or dual infeasibility."""
    errors = [*tableau.values.infeasibilities.values(), *tableau.reduced_costs.infeasibilities.values()]
    return max(map(magnitude, errors), default=-inf)


def magnified(tableau: ExactTableau, scaled: Scaled) -> StandardForm:
    """Return the model of the corrections, magnified, in the units of `scaled`, whose factors are powers of two."""
    form, units = tableau.form, np.log2(scaled.factors)
    values = list(map(tableau.value, range(len(units))))
    tableau.meter.spend(10.0 * len(values))
    zoom = _zoom(tableau.values.infeasibilities, -units) - units
    lower, upper = (
        _floats([bound and difference(bound, value) for bound, value in zip(bounds, values, strict=True)], zoom, absent)
        for bounds, absent in ((form.lower, -inf), (form.upper, inf))
    )
    costs = [tableau.reduced_costs.of.get(variable, ZERO) for variable in range(len(units))]
    cost = _floats(list(costs), _zoom(tableau.reduced_costs.infeasibilities, units) + units, 0.0)
    return scaled.form._replace(cost=cost, lower=lower, upper=upper)


def _zoom(errors: Ratios, units: Reals) -> float:
    return MAGNIFIED_ERROR_BITS - max(
        (magnitude(error) + float(units[variable]) for variable, error in errors.items()), default=0.0
    )


def _floats(numbers: list[Ratio | None], zoom: Reals, absent: float) -> Reals:
    signs = np.array([absent if ratio is None else (ratio[0] > 0) - (ratio[0] < 0) for ratio in numbers], float)
    sizes = np.array([magnitude(ratio) if ratio and ratio[0] else 0.0 for ratio in numbers])
    return np.asarray(signs * np.exp2(np.where(np.isinf(signs), 0.0, np.minimum(sizes + zoom, MAX_MAGNIFIED_BITS))))
