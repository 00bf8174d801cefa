"""Answer the questions that were asked about a result. Running out of time, or Ctrl-C, never costs the verdict."""

from __future__ import annotations

from dataclasses import replace
from math import inf

import numpy as np

from formalsimplex.analysis.conflict import Reporter, find_conflict
from formalsimplex.analysis.optima import OptimaSearch
from formalsimplex.analysis.ranging import with_ranging
from formalsimplex.analysis.repair import held_variables, repaired
from formalsimplex.analysis.trials import Subproblems
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result, Status
from formalsimplex.simplex.budget import Budget, OutOfBudget

FEW_ROWS = 100  # If fractions have had to settle so small a model, they give its ranges too.
SEARCH_SECONDS = 45.0  # With no time limit: a conflict or a list of optima is a courtesy, and should come in a minute.


@np.errstate(all="ignore")
def with_extras(result: Result, options: Options, subproblems: Subproblems) -> Result:
    limits = Budget(
        None if options.time_limit is None else options.time_limit - result.seconds, options.iteration_limit
    )
    limits.iterations, is_optimal = result.iterations, result.status == Status.OPTIMAL
    questions = (
        ("ranging", options.ranging and is_optimal, _with_ranging),
        ("list of optima", options.optima and is_optimal, _with_optima),
        ("repair", options.repair and result.status == Status.INFEASIBLE, _with_repair),
        ("conflict", options.explain and result.status == Status.INFEASIBLE, _with_conflict),
    )
    result = replace(result, _asked_for_repair=True) if options.repair else result
    for subject, is_asked, answered in questions:
        try:
            result = answered(result, options, limits, subproblems) if is_asked else result
        except (OutOfBudget, KeyboardInterrupt, ArithmeticError) as stop:
            result = _warned(result, f"there is no {subject}: {_cause(stop)}")
            if isinstance(stop, KeyboardInterrupt):
                break
    return result


def _cause(stop: BaseException) -> str:
    if isinstance(stop, OutOfBudget):
        return "time ran out" if stop.status == Status.TIME_LIMIT else "the iterations ran out"
    return str(stop) or "it was interrupted"


def _seconds_to_search(limits: Budget) -> float:
    return SEARCH_SECONDS if limits.time_limit == inf else limits.time_limit - limits.seconds


def _with_ranging(result: Result, options: Options, limits: Budget, subproblems: Subproblems) -> Result:
    if len(result._priorities) > 1:
        raise ArithmeticError("it is for a model with one level of objectives")
    return with_ranging(result, limits.check_time, exactly=options.exact or result.model.rows <= FEW_ROWS)


def _with_optima(result: Result, options: Options, limits: Budget, subproblems: Subproblems) -> Result:
    budget = Budget(_seconds_to_search(limits), limits.iteration_limit)
    budget.iterations, optimum = limits.iterations, result._priorities[-1] if result._priorities else result

    def solve(model: Model) -> Result:
        budget.check_time()
        return with_verdict(subproblems.answer(model, Options(exact=options.exact, threads=options.threads), budget))

    subproblems.start_at(own_statuses(optimum.basis))
    search = OptimaSearch(optimum if options.exact else replace(optimum, exact=None), options.optima or 1, solve)
    try:
        search.run()
    except (OutOfBudget, KeyboardInterrupt, ArithmeticError) as stop:
        result = _warned(result, f"the search for other optima is unfinished: {_cause(stop)}")
    return replace(result, optima=search.found())


def _with_repair(result: Result, options: Options, limits: Budget, subproblems: Subproblems) -> Result:
    def solve(model: Model) -> Result:
        own = Options(exact=options.exact, barrier=options.barrier, threads=options.threads)
        return with_verdict(subproblems.answer(model, own, limits))

    held, notices = held_variables(result.model, options.hold)
    repair, warnings = repaired(result.model, np.where(held, inf, 1.0), solve)
    return _warned(replace(result, repair=repair), *notices, *warnings)


def with_verdict(result: Result) -> Result:
    """Raises what kept it from having one. Of several objectives, the first one's will do."""
    if result._priorities:
        return result
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    if result.status in (Status.TIME_LIMIT, Status.ITERATION_LIMIT):
        raise OutOfBudget(result.status)
    if result.proof is None:
        raise ArithmeticError("one of its solves has no answer that can be proven")
    return result


def _with_conflict(result: Result, options: Options, limits: Budget, subproblems: Subproblems) -> Result:
    budget = Budget(_seconds_to_search(limits))
    held, notices = held_variables(result.model, options.hold) if options.hold else (None, [])
    reporter = Reporter(options.on_progress, lambda: result.seconds + limits.seconds)
    conflict = find_conflict(result, budget, subproblems, reporter, held)
    result = _warned(replace(result, conflict=conflict), *notices)
    if conflict.irreducible:
        return result
    advice = ": time ran out, and a longer time limit would go on" if budget.timed_out() else ""
    return _warned(result, f"the conflict is the smallest set so far, and is not proven irreducible{advice}")


def _warned(result: Result, *warnings: str) -> Result:
    return replace(result, warnings=tuple(dict.fromkeys((*result.warnings, *warnings))))
