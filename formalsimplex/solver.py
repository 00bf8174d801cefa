"""Model -> standard form -> presolve and scaling -> simplex -> undo -> proof -> analysis -> Result."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.basis import Basis
from formalsimplex.model import Model
from formalsimplex.options import Options
from formalsimplex.pipeline import choices
from formalsimplex.pipeline.arguments import check_arguments
from formalsimplex.pipeline.evidence import crossed_bounds
from formalsimplex.pipeline.job import Job
from formalsimplex.pipeline.whole import WholeSolve, solve_from_basis
from formalsimplex.prepare.standard import standard_form
from formalsimplex.result import Result, Status

if TYPE_CHECKING:
    from formalsimplex.pivot_rule import PivotRule


def solve(
    model: Model,
    *,
    method: str = "auto",
    rule: str | PivotRule | type[PivotRule] | None = None,
    tableau_form: str = "auto",
    presolve: bool | None = None,
    textbook: bool = False,
    exact: bool = False,
    relax: bool = False,
    trace: bool = False,
    ranging: bool = False,
    explain: bool = False,
    basis: Basis | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    seed: int = 0,
) -> Result:
    """Solve a linear program. Each argument means what the flag of that name means to `fsimplex solve`.

    A verdict is returned only once it is proven on the model itself. Limits and Ctrl-C give a result too, whose
    `basis` lets another solve go on from there.
    """
    arguments = dict(locals())
    return solve_with(arguments.pop("model"), Options(**arguments))


def solve_with(model: Model, options: Options) -> Result:
    check_arguments(model, options)
    if model.integer.any():
        model = model.replace(integer=False, origin=model.origin._replace(relaxed=True))
    result = _solve_exactly(model, options) if options.exact else _solve_in_floats(Job(model, options))
    if options.ranging or options.explain:
        from formalsimplex.analysis.extras import with_extras

        return with_extras(result, options, solve_with)
    return result


def _solve_exactly(model: Model, options: Options) -> Result:
    """From the floating-point basis, unless the steps are shown: those are in fractions from the start."""
    from formalsimplex.textbook.exact import solve_exactly

    if options.on_step is None:
        return solve_exactly(model, options, _solve_in_floats(Job(model, options)))
    method = (
        choices.choose_method(standard_form(model), None, by_hand=True) if options.method == "auto" else options.method
    )
    return solve_exactly(model, options._replace(method=method, rule=choices.choose_rule(options)), None)


@np.errstate(all="ignore")  # Infinite bounds are ordinary numbers here, and the proof catches any that is not one.
def _solve_in_floats(job: Job) -> Result:
    try:
        form = standard_form(job.model)
        if result := crossed_bounds(job, form):
            return result
        if job.options.basis is not None:  # A basis speaks of the whole model, so there is no presolve.
            return solve_from_basis(job, form, job.options.basis)
        if choices.presolves(job.model, job.options):
            from formalsimplex.pipeline.shortcut import solve_by_shortcut

            return solve_by_shortcut(job, form)
        return WholeSolve(job, form).run()
    except KeyboardInterrupt:
        return job.result(Status.INTERRUPTED, basis=job.options.basis)
