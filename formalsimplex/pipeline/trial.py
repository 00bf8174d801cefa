"""One run of an engine on a model that stands in for the user's. However it ends, it leaves a basic solution."""

from __future__ import annotations

from math import inf

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.pipeline.choices import choose_method
from formalsimplex.pipeline.job import Job
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.prepare.standard import Point
from formalsimplex.result import Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import PERTURBED, Engine, Verdict


def run_trial(
    job: Job, scaled: Scaled, variables: Ints, statuses: Flags | None = None, *, resumes: bool = False
) -> tuple[Verdict, Point]:
    """Both are refined, and in scaled units. `variables` gives the user's variable for each of the form's.

    If it `resumes` a trial with fewer columns, the side is the one for which that basis is feasible.
    """
    engine = job.open(scaled, statuses, variables)
    job.settle_method(engine)
    try:
        verdict = _resumed(engine) if resumes and statuses is not None else engine.solve(method=job.method)
    except OutOfBudget as halt:
        verdict = Verdict(halt.status)
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        verdict, engine = Verdict(Status.INTERRUPTED), job.open(scaled, engine.statuses, variables)
    return engine.refined_verdict(verdict), engine.snapped(engine.spread(engine.refined(engine.point())))


def _resumed(engine: Engine) -> Verdict:
    method = choose_method(engine.form, engine.point(), by_hand=False)
    return engine.solve(PERTURBED._replace(shift_limit=inf), method=method)
