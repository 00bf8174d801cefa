"""The basis that every standard form has."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.model.standard_form import standard_form as standard_form


def logical_statuses(form: StandardForm) -> Flags:
    """The basis of all logicals, which every model has."""
    statuses = np.empty(len(form.cost), np.int8)
    statuses[: form.matrix.shape[1]], statuses[form.matrix.shape[1] :] = AT_LOWER, BASIC
    return statuses
