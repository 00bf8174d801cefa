"""Iterative refinement: pivot on after a refusal, by looking at the errors through a magnifying glass.

A refined basic solution z shows violations far below the engine's tolerance. Move the origin to z, and multiply all
bounds so that the worst violation becomes 1: that model has the same bases, and now the formal side sees what to mend.
Wrong reduced costs get the same treatment on the primal side, with the reduced costs as the costs.

A. M. Gleixner, D. E. Steffy and K. Wolter, "Iterative refinement for linear programming", INFORMS Journal on Computing
28 (2016), 449-464.
"""

from __future__ import annotations

import math

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.base.tolerances import FORGIVEN_SHARE, MIN_ALPHA, NEGLIGIBLE
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.selection import Columns
from formalsimplex.simplex.engine import SHIFTING, Engine, Verdict

# Far smaller errors wait for another round. They may be round-off that no basis can mend, and the check may pass them.
MIN_SHARE_OF_WORST = 1e-3
ROUNDS_WHEN_REDUCED = 4
MIN_ERROR = 1e-25  # In the scaled model. Below it, a number is what two refinements leave of a zero.


def on_the_reduced_model(request: Request, log: Log, reduced: Reduced, refused: Outcome) -> Outcome | None:
    """Refine an optimum whose postsolve was refused, with the engine that is still open. None if no pivot helps."""
    engine, budget = refused.end, log.budget
    if not isinstance(engine, Engine) or refused.verdict.status != Status.OPTIMAL:
        return None
    engine.budget, before = budget, budget.iterations
    engine.observer = observer_for(request, log, reduced.scaled, reduced.variables, is_dual=reduced.is_dual)
    budget.limit_work(budget.work - log.work_before)
    for _ in range(ROUNDS_WHEN_REDUCED):
        pivots, verdict = budget.iterations, refined_further(engine, refused.verdict, mends_values=True)
        if verdict is None or verdict.status != Status.OPTIMAL or budget.iterations == pivots:
            break
    budget.limit_work(math.inf)
    log.end_stage("refinement", engine.form)
    return refused if budget.iterations > before else None


def refined_further(engine: Engine, refused: Verdict, *, mends_values: bool) -> Verdict | None:
    """Mend the values, or else the reduced costs, and return the verdict. None if neither has an error to mend."""
    point = engine.distributed(engine.refined(engine.refined(engine.point())))
    # A certificate that was refused has overlooked a small entry of the tableau.
    precision = SHIFTING._replace(min_alpha=MIN_ALPHA if refused.status == Status.OPTIMAL else NEGLIGIBLE)
    if mends_values and (form := _with_magnified_violations(engine.form, point)):
        return engine.solve_once(form, precision, engine.dual_method)
    if form := _with_magnified_costs(engine.form, point):
        return engine.solve_once(form, precision, "primal")
    return None


def _with_magnified_violations(form: StandardForm, point: Point) -> StandardForm | None:
    values, matrix, n = point.values, form.matrix, form.matrix.shape[1]
    sizes = np.abs(values)
    sizes[n:] = matrix._replace(value=np.abs(matrix.value)).times(sizes[:n])
    inside = values.clip(form.lower, form.upper)
    origin, factor = _origin_and_factor(values, inside, sizes)
    return form._replace(lower=(form.lower - origin) * factor, upper=(form.upper - origin) * factor) if factor else None


def _with_magnified_costs(form: StandardForm, point: Point) -> StandardForm | None:
    reduced_costs, matrix, n = point.reduced_costs, form.matrix, form.matrix.shape[1]
    sizes = np.abs(reduced_costs)
    sizes[:n] = np.abs(form.cost[:n]) + Columns(matrix._replace(value=np.abs(matrix.value))).times_multipliers(
        sizes[n:]
    )
    is_fixed = form.lower == form.upper
    may_be_positive, may_be_negative = is_fixed | (point.statuses == AT_LOWER), is_fixed | (point.statuses == AT_UPPER)
    inside = np.where(np.where(reduced_costs > 0, may_be_positive, may_be_negative), reduced_costs, 0.0)
    cost, factor = _origin_and_factor(reduced_costs, inside, sizes)
    return form._replace(cost=cost * factor) if factor else None


def _origin_and_factor(numbers: Reals, inside: Reals, sizes: Reals) -> tuple[Reals, float]:
    """The numbers without the errors that are forgiven, and the power of two that brings the worst other one to 1."""
    errors = np.abs(numbers - inside)
    counts = errors > FORGIVEN_SHARE * sizes + MIN_ERROR
    worst = float(errors[counts].max(initial=0.0))
    counts &= errors > MIN_SHARE_OF_WORST * worst
    is_usable = worst > 0.0 and bool(np.isfinite(numbers).all())
    return np.where(counts, numbers, inside), math.ldexp(1.0, -min(math.frexp(worst)[1], 0)) if is_usable else 0.0
