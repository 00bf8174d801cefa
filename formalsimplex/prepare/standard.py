"""From a model to its standard form, and the basis that every standard form has."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.standard_form import StandardForm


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
