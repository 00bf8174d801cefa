"""Solve the reduced model. Whichever way leads to a first basis, the run ends in the loop, at a basic solution."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.tolerances import ONCE_PERTURBED
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.driver.plan import Plan, choose_method
from formalsimplex.driver.reduce import Reduced
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import PERTURBED, Engine, Verdict
from formalsimplex.simplex.sifting import is_wide, sift

PRICINGS_PER_OPENING = 3  # Of all columns, by a round of sifting: this many are as much work as opening an engine.


class Outcome(NamedTuple):
    """In scaled units. `end` is the engine that stands at the last basis, or else that basic solution, refined."""

    verdict: Verdict
    end: Engine | Point

    def refined(self) -> tuple[Verdict, Point]:
        if isinstance(engine := self.end, Point):
            return self.verdict, engine
        return engine.refined_verdict(self.verdict), engine.snapped(engine.distributed(engine.refined(engine.point())))


def run(context: SolveContext, reduced: Reduced, plan: Plan, start: Flags | None) -> Outcome:
    """`start` is a basis of the reduced model. A limit or Ctrl-C gives an outcome too."""
    if context.callback is not None:
        context.callback.is_on_the_dual = reduced.is_dual
    try:
        return _by_pivots(context, reduced, plan, start)
    finally:
        if context.callback is not None:
            context.callback.is_on_the_dual = False


def _by_pivots(context: SolveContext, reduced: Reduced, plan: Plan, start: Flags | None) -> Outcome:
    scaled = reduced.scaled

    def solve_part(form: StandardForm, kept: NDArray[np.intp], statuses: Flags | None) -> tuple[Verdict, Point]:
        variables = kept.astype(np.int32) if reduced.variables is None else reduced.variables[kept]
        part = Scaled(form, scaled.factors[kept], scaled.objective_factor)
        context.budget.work += opening_work(scaled.form) // PRICINGS_PER_OPENING
        return _simplex(context, part, variables, statuses, has_new_columns=True).refined()

    sifts = plan.sift and is_wide(scaled.form)
    try:
        if sifts:
            return Outcome(*sift(scaled.form, start, solve_part))
        return _simplex(context, scaled, reduced.variables, start)
    finally:
        context.end_stage("sifting" if sifts else "simplex", scaled.form)


def _simplex(
    context: SolveContext, scaled: Scaled, variables: Ints | None, start: Flags | None, *, has_new_columns: bool = False
) -> Outcome:
    engine = context.open(scaled, start, variables)
    context.budget.work += opening_work(scaled.form)
    try:
        return Outcome(engine.solve() if start is None else solve_from_afar(context, engine, has_new_columns), engine)
    except OutOfBudget as halt:
        engine.change_levels(engine.form)  # The stop may have come with bounds shifted.
        return Outcome(Verdict(halt.status), engine)
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        return Outcome(Verdict(Status.INTERRUPTED), context.open(scaled, engine.statuses, variables))


def solve_from_afar(context: SolveContext, engine: Engine, has_new_columns: bool = False) -> Verdict:
    """From a basis with much left to do. It may come from a perturbed solve, and then is only nearly feasible.

    With new columns, the side is the one for which the basis is feasible, whichever was asked for.
    """
    method = choose_method(engine.form, engine.point(), by_hand=False, slack=ONCE_PERTURBED)
    if context.method == "auto":
        context.method = method
    precision = PERTURBED._replace(shift_limit=inf if has_new_columns else ONCE_PERTURBED)
    return engine.solve(precision, method=method if has_new_columns else context.method)
