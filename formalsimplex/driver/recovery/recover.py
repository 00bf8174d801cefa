"""The way on from a verdict that the strict check has refused: more pivots, then fractions, and last a tolerance.

Its work is in proportion to the solve's own, and to what is at stake. An optimum in hand that misses the check by
round-off alone can only rise a level, and gets little. One that is in doubt gets more, and no answer at all gets most.
Whatever limit falls on the way, an answer in hand is given.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.driver.evidence import Candidate, is_round_off, with_certificate
from formalsimplex.driver.original import OriginalModel
from formalsimplex.driver.recovery.in_hand import (
    InHand,
    Trust,
    best_certificate,
    better_optimum,
    plain_contradiction,
    refusal_of,
)
from formalsimplex.driver.recovery.refinement import refined_further
from formalsimplex.driver.recovery.round_off import excusing, solve_excused
from formalsimplex.model.basis import Basis
from formalsimplex.model.result import Certificate, Result, Status
from formalsimplex.model.standard_form import logical_statuses
from formalsimplex.prepare.scaling import matrix_scaling, row_scaling
from formalsimplex.simplex.budget import OutOfBudget, OutOfWork
from formalsimplex.simplex.engine import CAREFUL, Verdict

MAX_REFINEMENTS = 20
MAX_EXCUSES = 30
OPENINGS_PAST_ROUND_OFF = 2000  # A false certificate may come early, and then most of the solve is still to do.
SMALL_MODEL = 100  # Rows. If its answer is in doubt, fractions run to the end.
# The work of one step is this many times the solve's own, and at least this much more.
OWN_WORK_WHEN_SURE, OWN_WORK_IN_DOUBT = 1.0, 3.0
MIN_WORK, EXACT_WORK_WITH_NO_ANSWER = 3e7, 3e9
EXACT_OPENINGS = 100  # Loading a model in fractions and solving once takes this many openings of an engine, or more.
WORK_PER_EXACT_UNIT = 1000


class Recovery:
    """`original` is replaced if the solve has to go on in other units. `refused` holds every candidate so far."""

    def __init__(self, context: SolveContext, original: OriginalModel, refused: list[Candidate]) -> None:
        self._context, self.original, self._refused = context, original, refused
        self._own_work = context.budget.work + opening_work(context.form)
        self._is_small = context.form.matrix.shape[0] <= SMALL_MODEL
        self._in_hand: InHand | None = better_optimum(context, original.checks, refused, None)
        self.was_interrupted = False

    def result(self, verdict: Verdict) -> Result:
        if self._context.callback is not None:
            self._context.callback.stop_showing_steps()
        try:
            return self._in_floats(verdict) or self._despite_last_digits() or self._in_fractions() or self._unproven()
        except (OutOfBudget, KeyboardInterrupt) as halt:
            if self._in_hand is None:
                raise
            self.was_interrupted = isinstance(halt, KeyboardInterrupt)
            self.original.engine.change_levels(self.original.engine.form)
            return self._unproven()

    def _in_floats(self, verdict: Verdict) -> Result | None:
        context = self._context
        try:
            result = self._first_proven(self._onward(verdict)) or self._with_nearer_point()
            for afresh in (self._afresh(row_units=True), self._afresh(row_units=False)):
                if result is None and self._trust() == Trust.DOUBTFUL:
                    result = self._first_proven(afresh) or self._with_nearer_point()
            if result is None and self._in_hand is None:
                self._in_hand = best_certificate(context, self.original.checks.strict, self._refused)
                result = self._in_hand.result if self._in_hand and self._in_hand.result.proof == "strict" else None
        finally:
            context.end_stage("refinement", context.form)
        return result and context.with_course(result)

    def _first_proven(self, verdicts: Iterator[Verdict]) -> Result | None:
        context = self._context
        try:
            for verdict in verdicts:
                known = len(self._refused)
                if result := self.original.first_proven(context, verdict, self._refused, refine_first=True):
                    return result
                self._in_hand = better_optimum(context, self.original.checks, self._refused[known:], self._in_hand)
        except OutOfWork:
            self.original.engine.change_levels(self.original.engine.form)
        finally:
            context.budget.end_ration()
        return None

    def _with_nearer_point(self) -> Result | None:
        """A ray that is proven may start at a vertex too far out to check. But any feasible point will do."""
        context, form = self._context, self._context.form
        ray = next((each for each in reversed(self._refused) if each.status == Status.UNBOUNDED), None)
        if ray is None or self._trust() != Trust.DOUBTFUL:
            return None
        if ray.judgement is None or not ray.judgement.is_proven or is_round_off(ray):
            return None
        near = self.original = OriginalModel.open(context, logical_statuses(form), row_scaling(form.matrix))
        solve_excused(near.engine, near.engine.form._replace(cost=np.zeros(len(form.cost))), "formal")
        for start in near.candidates(Verdict(Status.OPTIMAL), refine_first=True):
            candidate = start._replace(status=Status.UNBOUNDED, vector=ray.vector, judgement=ray.judgement)
            if result := with_certificate(context, near.checks.strict, candidate):
                return result
        return None

    def _trust(self) -> Trust:
        return Trust.DOUBTFUL if self._in_hand is None else self._in_hand.trust

    def _allowance(self) -> float:
        if self._trust() == Trust.SURE:
            return OWN_WORK_WHEN_SURE * self._own_work + (MIN_WORK if self._is_small else 0.0)
        return OWN_WORK_IN_DOUBT * self._own_work + MIN_WORK

    # ---- The steps in floats. Each verdict that they yield is checked before they go on. ----

    def _onward(self, verdict: Verdict) -> Iterator[Verdict]:
        context = self._context
        if self.original.scaling is None:  # Tolerances mean little in the user's own units.
            context.textbook, context.options = False, context.options._replace(scale=True)
            self.original = OriginalModel.open(context, self.original.engine.statuses)
            yield (verdict := self.original.engine.solve(CAREFUL, CAREFUL))
        context.budget.ration(self._allowance() + OPENINGS_PAST_ROUND_OFF * opening_work(context.form))
        verdict = yield from self._past_round_off(verdict)
        context.budget.ration(self._allowance())
        engine = self.original.engine
        if verdict.status != Status.OPTIMAL:
            engine.refactorise(accurately=True)
            yield (verdict := engine.solve(CAREFUL, CAREFUL, "primal"))
        yield from self._refinements(verdict)

    def _past_round_off(self, verdict: Verdict) -> Generator[Verdict, None, Verdict]:
        engine = self.original.engine
        excused = engine.form
        for _ in range(MAX_EXCUSES):
            if verdict.vector is None or not _may_be_excused(self._refused[-1]):
                break
            excused = excusing(excused, engine, verdict)
            method = "primal" if verdict.status == Status.UNBOUNDED else engine.dual_method
            yield (verdict := solve_excused(engine, excused, method))
        return verdict

    def _refinements(self, verdict: Verdict) -> Iterator[Verdict]:
        budget, mends_values = self._context.budget, True
        for _ in range(MAX_REFINEMENTS):
            budget.work += opening_work(self._context.form)
            iterations = budget.iterations
            later = refined_further(self.original.engine, verdict, mends_values=mends_values)
            if later is None or (budget.iterations == iterations and later.status == verdict.status):
                return
            yield later
            if verdict.status == Status.OPTIMAL and later.status == Status.INFEASIBLE:
                mends_values = False  # The contradiction is round-off, so no basis has better values.
                yield verdict  # But this one shows the rows to distribute it over.
            else:
                verdict = later

    def _afresh(self, *, row_units: bool) -> Iterator[Verdict]:
        """A second opinion: from the logical basis, in other units or else on the other side."""
        context, form = self._context, self._context.form
        scaling = (row_scaling if row_units else matrix_scaling)(form.matrix)
        self.original = OriginalModel.open(context, logical_statuses(form), scaling)
        context.budget.ration(self._allowance())
        yield (
            verdict := self.original.engine.solve(
                method="formal" if row_units or context.method == "primal" else "primal"
            )
        )
        yield from self._onward(verdict)

    # ---- Fractions, and what is left without them ----

    def _despite_last_digits(self) -> Result | None:
        context = self._context
        if context.options.exact or self._trust() != Trust.DOUBTFUL:
            return None
        if (result := plain_contradiction(context, self._refused)) is None:
            return None
        context.warnings.append(
            f"the model is {result.status} within the usual tolerances, but that is not proven: the last digits of its "
            "computed numbers may allow a solution with enormous values; exact arithmetic can settle it"
        )
        return context.with_course(result)

    def _in_fractions(self) -> Result | None:
        from formalsimplex.driver.in_fractions import finished_in_fractions

        context, allowance = self._context, self._allowance()
        if self._trust() == Trust.DOUBTFUL:
            allowance += inf if self._is_small else EXACT_WORK_WITH_NO_ANSWER if self._in_hand is None else 0.0
        if context.options.exact or allowance <= EXACT_OPENINGS * opening_work(context.form):
            return None
        with suppress(OutOfWork):
            exact = finished_in_fractions(context, self._exact_start(), allowance / WORK_PER_EXACT_UNIT)
            if self._in_hand is None or exact.proof is not None:
                context.adopt_course(exact)
                return exact
        context.end_stage("fractions", context.form)
        return None

    def _exact_start(self) -> Result:
        """The basis of the answer in hand, or else of the last candidate, whose certificate is a hint."""
        context, last = self._context, self._refused[-1] if self._refused else None
        if self._in_hand is not None:
            return context.with_course(replace(self._in_hand.result))
        start = self.original.standing(context, Status.NUMERICAL_FAILURE)
        if last is None or last.vector is None:
            return start
        hint = Certificate("farkas" if last.status == Status.INFEASIBLE else "ray", last.vector)
        return replace(start, certificate=hint, basis=Basis(context.source, last.statuses), _header=last.header)

    def _unproven(self) -> Result:
        context, answer = self._context, self._in_hand
        if self._trust() == Trust.DOUBTFUL and not context.options.exact:  # With that option, fractions come next.
            claim = "this answer is not proven, and holds only within the usual tolerances"
            last = self._refused[-1] if self._refused else None
            doubt = (
                f"{claim}: {answer.doubt}"
                if answer
                else f"no answer could be proven: {refusal_of(context, self.original.checks.strict, last)}"
            )
            context.warnings.append(f"{doubt}; exact arithmetic can settle it")
        return (
            context.with_course(answer.result) if answer else self.original.standing(context, Status.NUMERICAL_FAILURE)
        )


def _may_be_excused(refused: Candidate) -> bool:
    """Whether the certificate may be round-off. Otherwise it has overlooked an entry, and the loop must look closer."""
    return refused.judgement is not None and is_round_off(refused)
