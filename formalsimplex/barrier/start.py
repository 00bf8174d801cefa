"""Mehrotra's first point: the least-squares solutions of both kinds of equation, moved well inside the bounds."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formalsimplex.barrier.iterate import Iterate, Problem, Residuals
from formalsimplex.barrier.newton import Newton
from formalsimplex.base.arrays import Reals
from formalsimplex.model.standard_form import StandardForm

FAR_SLACK = 1e3  # Times the usual one. A bound this far off gets a small multiplier, or it alone would set mu.


def start(
    form: StandardForm, lp: Problem, point: Iterate, residuals: Residuals, newton: Newton, look: Callable[[], None]
) -> None:
    z, y, f = np.asarray(point.z), np.asarray(point.y), np.asarray(newton.f)
    variable, sign, step = np.asarray(lp.variable), np.asarray(lp.sign), Iterate(lp)
    newton.factorise_evenly(look)
    # The least move from the point within the bounds that is nearest to 0.
    z[:] = np.clip(0.0, form.lower, form.upper)
    residuals.compute(point)
    newton.solve(residuals.rows, step)
    newton.complete(step)
    z += np.asarray(step.z)
    # The multipliers that leave the least reduced costs. Those are then `-dz`.
    f[:] = residuals.costs
    newton.solve(np.zeros(lp.rows), step)
    newton.complete(step)
    y[:] = step.y
    share = 1.0 / np.bincount(variable, minlength=lp.size)[variable]
    slacks, multipliers = sign * (z[variable] - lp.bound), -sign * share * np.asarray(step.z)[variable]
    np.asarray(point.s)[:], np.asarray(point.w)[:] = _well_inside(slacks, multipliers)


def _well_inside(slacks: Reals, multipliers: Reals) -> tuple[Reals, Reals]:
    if not len(slacks):
        return slacks, multipliers
    s, w = (values + 1.0 + 1.5 * max(-values.min(), 0.0) for values in (slacks, multipliers))
    near = np.minimum(s, FAR_SLACK * np.median(s))
    products = float(near @ w)
    return s + 0.5 * products / w.sum(), (w + 0.5 * products / near.sum()) * near / s
