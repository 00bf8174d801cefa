"""Standard form: minimise `cost @ x` with `[A, -I] z = 0` and `lower <= z <= upper`, where z = (x, A x).

Each row gets one logical variable, its activity, which carries the row's bounds. Equalities, ranges and free
variables are all just bounds, so there are no added rows and no split or artificial variables.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model, sense_sign


class StandardForm(NamedTuple):
    """A model in standard form. `cost`, `lower` and `upper` cover all n + m variables. A logical costs nothing."""

    matrix: Matrix
    cost: Reals
    lower: Reals
    upper: Reals
    offset: float


class Point(NamedTuple):
    """A basic solution over all n + m variables. A logical's reduced cost is its row's dual."""

    statuses: Flags
    values: Reals
    reduced_costs: Reals


class Estimate(NamedTuple):
    """Values and reduced costs of all n + m variables. They need not be feasible, nor those of a basis."""

    values: Reals
    reduced_costs: Reals


def standard_form(model: Model) -> StandardForm:
    sign = sense_sign(model)
    return StandardForm(
        model.matrix,
        np.concatenate((sign * model.cost, np.zeros(model.rows))),
        np.concatenate((model.lower, model.row_lower)),
        np.concatenate((model.upper, model.row_upper)),
        sign * model.offset,
    )


def logical_statuses(form: StandardForm) -> Flags:
    """The basis of all logicals, which every model has."""
    statuses = np.empty(len(form.cost), np.int8)
    statuses[: form.matrix.shape[1]], statuses[form.matrix.shape[1] :] = AT_LOWER, BASIC
    return statuses
