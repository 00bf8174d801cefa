"""Solve a model with linking columns: search with them held, and then release them step by step.

A linking column in the basis makes every column of the tableau dense, and so every pivot slow. The search takes most of
the pivots without them. It decides nothing: the answer is that of the simplex method on the whole model, from the basis
that the search has found.

Released at once, a linking column would swing far from its good value and take many pivots to come back. So each gets
a small box first, which grows while the column presses on it. R. E. Marsten, W. W. Hogan and J. W. Blankenship, "The
boxstep method for large-scale optimization", Operations Research 23 (1975), 389-405.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Ints
from formalsimplex.driver.job import Job
from formalsimplex.driver.linking.held import Positions
from formalsimplex.driver.linking.search import WARM, Found, Search
from formalsimplex.driver.trial import run_trial, solve_from_afar, stopped_trial, trial_by
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import Engine, Verdict

FIRST_BOX = 0.003  # On each side, as a share of the column's value,
MIN_VALUE = 0.1  # which counts as at least this share of a generous one.
BOX_GROWTH, MAX_BOXES = 3.0, 12


def solve_linked(job: Job, scaled: Scaled, variables: Ints, linking: Positions) -> tuple[Verdict, Point]:
    """Like `run_trial` from no basis."""
    asked, job.method = job.method, "formal"
    search = Search(job, scaled, variables, linking)
    try:
        found = search.run()
    except (OutOfBudget, KeyboardInterrupt) as halt:
        return stopped_trial(halt, job, scaled, variables, search.latest_statuses())
    del search  # Its engine is nearly as large as the one that comes next.
    if found is None:
        job.method = asked
        return run_trial(job, scaled, variables)

    def release(engine: Engine) -> Verdict:
        _solve_in_boxes(engine, linking, found)
        return solve_from_afar(job, engine)

    return trial_by(release, job, scaled, variables, found.statuses)


def _solve_in_boxes(engine: Engine, linking: Positions, found: Found) -> None:
    """A box keeps every basis feasible for the formal side. The true costs and bounds are back at the end."""
    form, centre = engine.form, found.values
    boxed = form._replace(cost=found.cost, lower=form.lower.copy(), upper=form.upper.copy())
    width = FIRST_BOX * (np.abs(centre) + MIN_VALUE * found.generous)
    try:
        for _ in range(MAX_BOXES):
            lower, upper = np.clip((centre - width, centre + width), form.lower[linking], form.upper[linking])
            boxed.lower[linking], boxed.upper[linking] = lower, upper
            engine.change_levels(boxed)
            if engine.solve(WARM, WARM).status != Status.OPTIMAL:
                return
            point = engine.point()
            centre, prices = point.values[linking], point.reduced_costs[linking]
            is_short = np.where(prices > 0, lower > form.lower[linking], upper < form.upper[linking])
            presses = is_short & (np.abs(prices) > tolerances.FEASIBILITY)
            if not presses.any():
                return
            width[presses] *= BOX_GROWTH
    finally:
        engine.change_levels(form)
