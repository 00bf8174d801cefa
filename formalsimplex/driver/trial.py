"""One run of an engine on a model that stands in for the user's. However it ends, it leaves a basic solution."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.tolerances import ONCE_PERTURBED
from formalsimplex.driver.choices import choose_method
from formalsimplex.driver.job import Job
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import PERTURBED, Engine, Verdict


def run_trial(
    job: Job, scaled: Scaled, variables: Ints, statuses: Flags | None = None, *, resumes: bool = False
) -> tuple[Verdict, Point]:
    """Both are refined, and in scaled units. `variables` gives the user's variable for each of the form's.

    If it `resumes` a trial with fewer columns, the side is the one for which that basis is feasible.
    """
    if statuses is None:
        return trial_by(Engine.solve, job, scaled, variables, None)
    return trial_by(lambda engine: solve_from_afar(job, engine, resumes), job, scaled, variables, statuses)


def trial_by(
    solve: Callable[[Engine], Verdict], job: Job, scaled: Scaled, variables: Ints, statuses: Flags | None
) -> tuple[Verdict, Point]:
    engine = job.open(scaled, statuses, variables)
    try:
        verdict = solve(engine)
    except OutOfBudget as halt:
        verdict = Verdict(halt.status)
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        verdict, engine = Verdict(Status.INTERRUPTED), job.open(scaled, engine.statuses, variables)
    return engine.refined_verdict(verdict), engine.snapped(engine.spread(engine.refined(engine.point())))


def stopped_trial(
    halt: OutOfBudget | KeyboardInterrupt, job: Job, scaled: Scaled, variables: Ints, statuses: Flags | None
) -> tuple[Verdict, Point]:
    """For a limit or Ctrl-C that came while the first basis was still being looked for."""
    verdict = Verdict(halt.status if isinstance(halt, OutOfBudget) else Status.INTERRUPTED)
    return trial_by(lambda _: verdict, job, scaled, variables, statuses)


def solve_from_afar(job: Job, engine: Engine, has_new_columns: bool = False) -> Verdict:
    """From a basis with much left to do. It may come from a perturbed solve, and then is only nearly feasible."""
    method = choose_method(engine.form, engine.point(), by_hand=False, slack=ONCE_PERTURBED)
    if job.method == "auto":
        job.method = method
    precision = PERTURBED._replace(shift_limit=inf if has_new_columns else ONCE_PERTURBED)
    return engine.solve(precision, method=method if has_new_columns else job.method)
