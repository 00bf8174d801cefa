"""A first basis for the primal side that is better than the logicals alone.

The logical of an equation has to leave the basis sooner or later, which takes a pivot. A triangular set of
columns replaces many of them for nothing. The columns that are most likely to stay basic go first: those with fewer
bounds, and then the shorter (after Bixby, 1992).

Only the primal side starts so. The formal side would save a tenth of its pivots and lose more time than that, since
its edge weights are cheapest to keep when they refer to the logicals.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.model.standard_form import StandardForm, logical_statuses
from formalsimplex.prepare.selection import Columns


def crash_statuses(form: StandardForm) -> Flags:
    statuses, n = logical_statuses(form), form.matrix.shape[1]
    is_fixed = form.lower == form.upper
    bounds = np.add(np.isfinite(form.lower[:n]), np.isfinite(form.upper[:n]), dtype=np.int64)
    candidates = np.flatnonzero(~is_fixed[:n])
    length = form.matrix.start[candidates + 1] - form.matrix.start[candidates]
    order = np.argsort(bounds[candidates] * len(statuses) + length, kind="stable")
    Columns(form.matrix).crash(candidates[order].astype(np.int32), is_fixed[n:].view(np.int8), statuses)
    return statuses
