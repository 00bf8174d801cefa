"""A warm start is an attempt, with a ration of work. If that runs out, the cold plan is behind it.

The attempt runs on the user's model as it is, since its factors and edge weights are at hand. That is far quicker than
a cold solve after most edits, and far slower after a few, and nothing in the basis tells which. But the last cold solve
says what another would cost. So the attempt gets a share of that, and a warm solve never costs much more than a cold.
"""

from __future__ import annotations

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.driver.plan import choose_method
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.run import MANY_INFEASIBILITIES, is_far_from_the_end, solve_from_afar
from formalsimplex.model.result import Status
from formalsimplex.simplex.budget import OutOfWork
from formalsimplex.simplex.engine import FINE, SHIFTING, Engine, Verdict

# On a matrix that has outgrown the cache, the attempt's work takes twice as long as that on a reduced model.
COLD_SHARE, COLD_SHARE_WHEN_LARGE, LARGE_NONZEROS = 0.8, 0.4, 100_000
MIN_RATION = 500_000  # Less than this is not worth the start of a cold solve.
# With no cold solve to go by, a basis that looks near the end gets the work of this many openings of an engine.
OPENINGS_WHEN_NEAR = 20
# A point says nothing of the prices. So at a degenerate optimum its basis looks far from the end, though it is not.
OPENINGS_FROM_A_POINT = 200


def attempt(context: SolveContext, engine: Engine, cold_openings: float | None, *, is_new: bool) -> Verdict | None:
    """None if it was given up. `cold_openings` is the work of the last cold solve, in openings of an engine.

    An engine that `is_new` has no edge weights to lose, so it may start with a perturbation, as a cold solve does.
    """
    if context.textbook:
        if context.method == "auto":
            context.method = choose_method(engine.form, engine.point(), by_hand=True)
        return engine.solve(method=context.method)
    is_far = is_new and is_far_from_the_end(engine)
    if cold_openings is not None:
        is_large = len(engine.form.matrix.value) > LARGE_NONZEROS
        openings = (COLD_SHARE_WHEN_LARGE if is_large else COLD_SHARE) * cold_openings
    elif is_far and context.options.point is None:
        return None
    else:
        openings = OPENINGS_FROM_A_POINT if is_far else OPENINGS_WHEN_NEAR
    context.budget.ration(max(openings * opening_work(engine.form), MIN_RATION))
    try:
        return solve_from_afar(context, engine) if is_far else _resume(context, engine)
    except OutOfWork:
        engine.change_levels(engine.form)
        context.method = context.options.method
        return None
    finally:
        context.budget.end_ration()
        context.end_stage("simplex", context.form)


def carried_start(context: SolveContext, reduced: Reduced, engine: Engine) -> Flags | None:
    """The engine's vertex in the reduced model. None if presolve has removed it, and what is left is far worse."""
    if not reduced.steps:
        return engine.statuses
    allowed = 2 * _infeasibilities_of_the_better_side(engine) + MANY_INFEASIBILITIES
    carried = context.open(reduced.scaled, reduced.carried(engine.statuses), reduced.variables)
    return carried.statuses if _infeasibilities_of_the_better_side(carried) <= allowed else None


def _resume(context: SolveContext, engine: Engine) -> Verdict:
    """Go on from a basis that is probably near the end, where perturbing it would only cost pivots.

    `auto` takes the side for which the basis is feasible. With neither, the formal side shifts the costs that are in
    its way, and the primal side mends that afterwards.
    """
    if context.method != "auto":
        return engine.solve(FINE, FINE, context.method)
    for_primal, for_formal = engine.violations()
    context.method = "primal" if for_primal <= tolerances.FINAL_FEASIBILITY < for_formal else "formal"
    if max(for_primal, for_formal) <= tolerances.FINAL_FEASIBILITY:
        return Verdict(Status.OPTIMAL)
    return engine.solve(SHIFTING, FINE, context.method)


def _infeasibilities_of_the_better_side(engine: Engine) -> int:
    engine.violations()
    return min(axis.count_violations(tolerances.ONCE_PERTURBED) for axis in (engine.basic, engine.nonbasic))
