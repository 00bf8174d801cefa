"""Solve the reduced model. Whichever way leads to a first basis, the run ends in the loop, at a basic solution."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.tolerances import NEARLY_FEASIBLE, ONCE_PERTURBED
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.driver.plan import Plan, choose_method
from formalsimplex.driver.race import Race
from formalsimplex.driver.reduce import Reduced
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import OutOfBudget, OutOfWork
from formalsimplex.simplex.engine import PERTURBED, SHIFTING, Engine, Verdict
from formalsimplex.simplex.sifting import is_wide, sift

if TYPE_CHECKING:
    from formalsimplex.simplex.crossover import Partition

# Values and prices outside their intervals. An edit to a solved model leaves fewer than this many, and this for a row.
MANY_INFEASIBILITIES, INFEASIBILITIES_PER_ROW = 30, 0.02
PRICINGS_PER_OPENING = 3  # Of all columns, by a round of sifting: this many are as much work as opening an engine.


class Outcome(NamedTuple):
    """In scaled units. `end` is the engine that stands at the last basis, or else that basic solution, refined."""

    verdict: Verdict
    end: Engine | Point
    is_interior: bool = False  # The Farkas vector is the barrier's, and has nothing to do with that basis.

    def refined(self) -> tuple[Verdict, Point]:
        if isinstance(engine := self.end, Point):
            return self.verdict, engine
        return engine.refined_verdict(self.verdict), engine.snapped(engine.distributed(engine.refined(engine.point())))


def run(context: SolveContext, reduced: Reduced, plan: Plan, start: Flags | None) -> Outcome:
    """`start` is a basis of the reduced model. A limit or Ctrl-C gives an outcome too."""
    if context.callback is not None:
        context.callback.is_on_the_dual = reduced.is_dual
    try:
        if plan.barrier is False:
            return _by_pivots(context, reduced, plan, start)
        race = Race(context, reduced.scaled.form)
        if plan.barrier is None:
            with suppress(OutOfWork), race:
                return _by_pivots(context, reduced, plan, start)
        start = start if race.statuses is None else race.statuses
        return _through_the_interior(context, reduced, race, start) or _by_pivots(context, reduced, plan, start)
    finally:
        if context.callback is not None:
            context.callback.is_on_the_dual = False


def _through_the_interior(context: SolveContext, reduced: Reduced, race: Race, start: Flags | None) -> Outcome | None:
    """None if the barrier finds no point of any use. If it is stopped, the solve stands at `start`."""
    from formalsimplex.simplex.crossover import first_basis, partition

    scaled, seeks_farkas = reduced.scaled, not (reduced.is_dual or context.options.exact)
    if context.callback is not None:
        context.callback.attend(scaled, reduced.variables)
    try:
        if (interior := race.interior_way().point(seeks_farkas=seeks_farkas)) is None:
            if (weights := race.interior_way().farkas_weights) is None:
                return None
            return Outcome(
                Verdict(Status.INFEASIBLE, weights),
                context.open(scaled, start, reduced.variables).point(),
                is_interior=True,
            )
    except (OutOfBudget, KeyboardInterrupt) as halt:
        status = halt.status if isinstance(halt, OutOfBudget) else Status.INTERRUPTED
        return Outcome(Verdict(status), context.open(scaled, start, reduced.variables))
    point = partition(scaled.form, interior.values, interior.reduced_costs)
    steps = partial(_from_point, context, point)
    return _stoppable(steps, context, scaled, reduced.variables, first_basis(scaled.form, point))


def _from_point(context: SolveContext, point: Partition, engine: Engine) -> Verdict:
    """Crossover, and then the loop for whatever round-off has left."""
    from formalsimplex.driver.given_point import cross_over_from

    cross_over_from(context, engine, point)
    for_primal, for_formal = engine.violations()
    if context.options.method == "auto":
        context.method = "primal" if for_primal < for_formal else "formal"
    try:
        if is_far_from_the_end(engine):
            return engine.solve(PERTURBED._replace(shift_limit=inf), method=context.method)
        return engine.solve(SHIFTING, method=context.method)
    finally:
        context.end_stage("simplex", engine.form)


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
    steps = Engine.solve if start is None else partial(solve_from_afar, context, has_new_columns=has_new_columns)
    return _stoppable(steps, context, scaled, variables, start)


def _stoppable(
    steps: Callable[[Engine], Verdict],
    context: SolveContext,
    scaled: Scaled,
    variables: Ints | None,
    start: Flags | None,
) -> Outcome:
    """Take the steps with a new engine. However they end, they leave a basis."""
    engine = context.open(scaled, start, variables)
    context.budget.work += opening_work(scaled.form)
    try:
        return Outcome(steps(engine), engine)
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


def is_far_from_the_end(engine: Engine) -> bool:
    """Whether so much is left to mend that a perturbation will pay, as it does from no basis at all."""
    engine.violations()
    count = sum(axis.count_violations(NEARLY_FEASIBLE) for axis in (engine.basic, engine.nonbasic))
    return count > MANY_INFEASIBILITIES + INFEASIBILITIES_PER_ROW * engine.basic.size
