"""Solve a network with coupling rows: find tolls for those rows on the network alone, and then put the rows back.

With the tolls in the costs, the network's optimal tree is a dual feasible basis of the whole model, and close to its
optimum. The formal side makes it feasible. Then the true costs return, and the primal side ends the solve. So the tolls
decide nothing but the start.
"""

from __future__ import annotations

from math import inf

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Ints
from formalsimplex.driver.coupling.ascent import Ascent
from formalsimplex.driver.coupling.relaxed import RelaxedModel
from formalsimplex.driver.job import Job
from formalsimplex.driver.trial import run_trial, stopped_trial, trial_by
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import PERTURBED, Engine, Verdict

SHIFTING = PERTURBED._replace(shift_limit=inf)


def solve_coupled(
    job: Job, form: StandardForm, scaled: Scaled, variables: Ints, is_coupling: NDArray[np.bool_]
) -> tuple[Verdict, Point]:
    """Like `run_trial` from no basis. `form` is `scaled` in its own units, where the network's entries are 1 and -1."""
    relaxed = RelaxedModel(form, is_coupling)
    ascent = Ascent(job, relaxed, variables)
    try:
        tolls = ascent.run()
    except (OutOfBudget, KeyboardInterrupt) as halt:
        return stopped_trial(halt, job, scaled, variables, ascent.statuses())
    statuses = ascent.statuses()
    del ascent  # Its engine is nearly as large as the one that comes next.
    if tolls is None:
        return run_trial(job, scaled, variables)

    def release(engine: Engine) -> Verdict:
        charged = scaled.with_costs_of(relaxed.with_tolls(form, tolls))
        verdict = engine.solve_once(charged.form, SHIFTING, "formal")
        return verdict if verdict.status == Status.INFEASIBLE else engine.solve(SHIFTING, method="primal")

    job.method = "formal"
    return trial_by(release, job, scaled, variables, statuses)
