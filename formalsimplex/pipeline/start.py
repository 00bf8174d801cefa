"""Find the basis from which the user's own model is solved: the user's, or the outcome of a presolved solve."""

from __future__ import annotations

from contextlib import suppress

from formalsimplex.arrays import Flags
from formalsimplex.basis import Basis
from formalsimplex.pipeline.confirm import Confirmation
from formalsimplex.pipeline.job import Job
from formalsimplex.prepare.standard import StandardForm
from formalsimplex.simplex.budget import OutOfBudget

# Below this many nonzeros a whole solve takes less time than presolve and its second engine.
PRESOLVE_FROM = 1000


def start(job: Job, form: StandardForm) -> Confirmation:
    options = job.options
    if options.basis is not None:
        return _warm_start(job, form, options.basis)
    pays = not job.textbook and len(form.matrix.value) >= PRESOLVE_FROM
    wanted = pays if options.presolve is None else options.presolve
    return Confirmation(job, form, _solve_presolved(job, form) if wanted else None)


def _warm_start(job: Job, form: StandardForm, basis: Basis) -> Confirmation:
    """A basis speaks of the whole model, so there is no presolve."""
    places, notices = basis.places_in(job.model)
    job.warnings += notices
    confirmation = Confirmation(job, form, places)
    if repairs := confirmation.engine.repairs:
        moved = f"{repairs} variable{'' if repairs == 1 else 's'}"
        job.warnings.append(f"the starting basis was singular or of the wrong size: repaired by moving {moved}")
    return confirmation


def _solve_presolved(job: Job, form: StandardForm) -> Flags | None:
    """However this solve ends, its basis is a start for the whole model, which alone gives verdicts."""
    from formalsimplex.prepare.presolve.reduce import presolve

    presolved = presolve(form, job.budget.is_late)
    if presolved is None:
        return None
    job.presolved = True
    scaled = job.scale(presolved.form)
    engine = job.open(scaled, None, presolved.variables)
    try:
        with suppress(OutOfBudget):
            engine.solve()
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        job.is_interrupted = True
        engine = job.open(scaled, engine.places, presolved.variables)
    return presolved.undo(scaled.undo(engine.point())).places
