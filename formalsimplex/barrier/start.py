"""The first point, after Mehrotra: least-squares solutions of both kinds of equation, moved well inside the bounds."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formalsimplex.barrier.iterate import Iterate, Problem, Residuals
from formalsimplex.barrier.newton import Newton
from formalsimplex.base.arrays import Reals
from formalsimplex.model.standard_form import StandardForm

FAR_SLACK = 1e3  # Times the usual one. A bound this far off gets a small multiplier, or it alone would set mu.
SLACK_ROOM = 6.0  # Least-squares values are far too small where capacities must meet peaks, and they grow only slowly.
WORST_SHARE = 0.1  # Of the most negative multiplier. Too large a start costs an iteration or two, too small a one ten.


def start(
    form: StandardForm, lp: Problem, point: Iterate, residuals: Residuals, newton: Newton, poll: Callable[[], None]
) -> None:
    z, y, f = np.asarray(point.z), np.asarray(point.y), np.asarray(newton.f)
    variable, sign, step = np.asarray(lp.variable), np.asarray(lp.sign), Iterate(lp)
    newton.factorise_evenly(poll)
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
    """Make slacks and multipliers positive, and add the mean of each kind, which a few outliers cannot decide."""
    if not len(slacks):
        return slacks, multipliers
    s, w = np.abs(slacks) + 1.0, np.abs(multipliers) + 1.0
    s += SLACK_ROOM * (_near(s).mean() - 1.0)
    w += w.mean() - 1.0 + WORST_SHARE * max(-multipliers.min(), 0.0)
    return s, w * _near(s) / s


def _near(slacks: Reals) -> Reals:
    return np.asarray(np.minimum(slacks, FAR_SLACK * np.median(slacks)))
