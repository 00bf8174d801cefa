"""The strategies of recovery that pivot on in floats. Each verdict that they reach is checked before they go on."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.recovery.refinement import refined_further
from formalsimplex.driver.recovery.refused import Refused, Trust
from formalsimplex.driver.recovery.round_off import excusing, solve_excused
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import logical_statuses
from formalsimplex.prepare.scaling import MatrixScaling, matrix_scaling, row_scaling
from formalsimplex.simplex.engine import CAREFUL, Engine, Verdict

MAX_REFINEMENTS = 20
MAX_EXCUSES = 30
SETUPS_PAST_ROUND_OFF = 2000  # A false certificate may come early, and then most of the solve is still to do.


def onward(refused: Refused) -> Result | None:
    """Go on from the refused basis: past certificates that are round-off, and then by iterative refinement."""
    return _first_proven(refused, _onward(refused)) or _with_nearer_point(refused)


def afresh(refused: Refused, *, row_units: bool) -> Result | None:
    """Get a second opinion on an answer in doubt: from the logical basis, in other units or else on the other side."""

    def verdicts() -> Iterator[Verdict]:
        form, budget = refused.request.form, refused.log.budget
        engine = _reopened(refused, logical_statuses(form), (row_scaling if row_units else matrix_scaling)(form.matrix))
        budget.limit_work(refused.allowance())
        yield engine.solve(method="formal" if row_units or budget.loops[0] == "primal" else "primal")
        yield from _onward(refused)

    if refused.trust != Trust.DOUBTFUL:
        return None
    return _first_proven(refused, verdicts()) or _with_nearer_point(refused)


def _first_proven(refused: Refused, verdicts: Iterator[Verdict]) -> Result | None:
    """Check each verdict, until one is proven or the search is over. The work limit is the verdicts' own."""
    budget = refused.log.budget
    try:
        for verdict in verdicts:
            if (result := refused.check(verdict)) or refused.is_over:
                return result
            if verdict.status == Status.NUMERICAL_FAILURE and budget.is_out_of_work():
                break
        return None
    finally:
        budget.limit_work(inf)


def _reopened(refused: Refused, statuses: Flags, scaling: MatrixScaling) -> Engine:
    refused.request = refused.request._replace(textbook=False)
    refused.kept = ModelEngine.open(refused.request, statuses, scaling).serving(refused.request, refused.log)
    return refused.kept.engine


def _onward(refused: Refused) -> Iterator[Verdict]:
    form, budget, engine = refused.request.form, refused.log.budget, refused.kept.engine
    if refused.kept.scaling is None:  # Tolerances mean little in the user's own units.
        engine = _reopened(refused, engine.statuses, matrix_scaling(form.matrix))
        yield engine.solve(CAREFUL, CAREFUL, budget.loops[0])
    budget.limit_work(refused.allowance() + SETUPS_PAST_ROUND_OFF * setup_work(form))
    excused = engine.form
    for _ in range(MAX_EXCUSES):
        if refused.verdict.vector is None or refused.last is None or not refused.last.is_round_off():
            break
        excused = excusing(excused, engine, refused.verdict)
        yield solve_excused(
            engine, excused, "primal" if refused.verdict.status == Status.UNBOUNDED else engine.dual_method
        )
    budget.limit_work(refused.allowance())
    if refused.verdict.status != Status.OPTIMAL:  # The certificate has overlooked an entry: look closer.
        engine.refactorise(accurately=True)
        yield engine.solve(CAREFUL, CAREFUL, "primal")
    yield from _refinements(refused, refused.verdict)


def _refinements(refused: Refused, verdict: Verdict) -> Iterator[Verdict]:
    budget, mends_values = refused.log.budget, True
    for _ in range(MAX_REFINEMENTS):
        budget.work += setup_work(refused.request.form)
        iterations = budget.iterations
        later = refined_further(refused.kept.engine, verdict, mends_values=mends_values)
        if later is None or (budget.iterations == iterations and later.status == verdict.status):
            return
        yield later
        if verdict.status == Status.OPTIMAL and later.status == Status.INFEASIBLE:
            mends_values = False  # The contradiction is round-off, so no basis has better values.
            yield verdict  # But this one shows the rows to distribute it over.
        else:
            verdict = later


def _with_nearer_point(refused: Refused) -> Result | None:
    """A ray that is proven may start at a vertex too far out to check. But any feasible point will do."""
    form = refused.request.form
    ray = next((each for each in reversed(refused.candidates) if each.status == Status.UNBOUNDED), None)
    if ray is None or ray.judgement is None or not ray.judgement.is_proven or ray.is_round_off():
        return None
    if refused.limit or refused.trust != Trust.DOUBTFUL:
        return None
    engine = _reopened(refused, logical_statuses(form), row_scaling(form.matrix))
    refused.log.budget.limit_work(refused.allowance())
    solve_excused(engine, engine.form._replace(cost=np.zeros(len(form.cost))), "formal")
    refused.log.budget.limit_work(inf)
    for start in refused.kept.candidates(Verdict(Status.OPTIMAL), refine_first=True):
        candidate = start._replace(status=Status.UNBOUNDED, vector=ray.vector, judgement=ray.judgement)
        if result := refused.kept.checks.with_certificate(refused.request, candidate):
            return result
    return None
