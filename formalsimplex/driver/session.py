"""The one way from a model to a proven result, for `solve` and for a `Solver`, which keeps its session.

Start reading at `Session._verdict`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.basis_status import BASIC
from formalsimplex.base.tolerances import NEARLY_FEASIBLE
from formalsimplex.driver import warm
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.driver.evidence import Candidate, Checks, crossed_bounds, proven_strictly, standing
from formalsimplex.driver.original import OriginalModel
from formalsimplex.driver.plan import choose, is_textbook
from formalsimplex.driver.reduce import Reduced, reduce
from formalsimplex.driver.renumbering import carried_statuses, destinations_of
from formalsimplex.driver.restructuring import restructured
from formalsimplex.driver.run import Outcome, run
from formalsimplex.model.basis import Basis, own_statuses, statuses_in
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import logical_statuses
from formalsimplex.prepare.scaling import MatrixScaling
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import FINE, Engine, Verdict

LIMITS = (Status.TIME_LIMIT, Status.ITERATION_LIMIT, Status.INTERRUPTED)


class Session:
    """`statuses` is the latest basis, or None before the first. `original` is the engine there, if one is open."""

    def __init__(self, statuses: Flags | None = None) -> None:
        self.statuses = statuses
        self.original: OriginalModel | None = None
        self._latest: SolveContext | None = None  # Its model is the one that `statuses` belong to.
        self._scaling: MatrixScaling | None = None  # Of the present matrix, for when there is no engine.
        self._cold_openings: float | None = None  # The work of the last cold solve, in openings of an engine.
        self._asked: OriginalModel | None = None

    @np.errstate(all="ignore")  # Infinite bounds are ordinary numbers here, and the proof catches any that is not one.
    def solve(self, context: SolveContext) -> Result:
        self._latest, self._asked = context, None
        result = self._verdict_or_limit(context)
        if result.status == Status.INFEASIBLE and context.allows_rounded_data:
            from formalsimplex.driver.recovery.rounded import with_rounded_data

            return with_rounded_data(context, result, self._verdict_or_limit)
        return result

    def _verdict(self, context: SolveContext) -> Result:
        if result := crossed_bounds(context):
            return result
        if self._has_a_start(context) and (result := self._warm(context)):
            return result
        plan = choose(context.form, context.options, textbook=context.textbook)
        work_before = context.budget.work
        reduced = reduce(context, plan)
        start = self._start_in(reduced, context)
        outcome = run(context, reduced, plan, start)
        if start is None and outcome.verdict.status not in LIMITS:
            self._cold_openings = (context.budget.work - work_before) / opening_work(context.form)
        if result := self._certify(context, reduced, outcome):
            return result
        if outcome.is_interior:  # Its basis is far from the end, so the reduced model is still the quicker way.
            outcome = run(context, reduced, plan._replace(barrier=False), outcome.refined()[1].statuses)
            if result := self._certify(context, reduced, outcome):
                return result
        del reduced, outcome  # Their memory is free for an engine on the user's model.
        return self._proven(context, self._cleaned_up(context), refine_first=True)

    def _verdict_or_limit(self, context: SolveContext) -> Result:
        try:
            return self._verdict(context)
        except OutOfBudget as halt:
            assert self.original is not None
            self.original.engine.change_levels(self.original.engine.form)  # The stop may have come with bounds shifted.
            return self.original.standing(context, halt.status)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            return self._interrupted(context)
        except BaseException:
            self.original = None
            raise

    def _interrupted(self, context: SolveContext) -> Result:
        self.original = None
        if self.statuses is None:
            return context.result(Status.INTERRUPTED, basis=context.options.basis)
        try:
            return self.opened(context).standing(context, Status.INTERRUPTED)
        except KeyboardInterrupt:
            self.original = None
            return context.result(Status.INTERRUPTED, basis=Basis(context.source, self.statuses.copy()))

    # ---- The start ----

    def _has_a_start(self, context: SolveContext) -> bool:
        if context.options.point is not None:
            self._cross_over(context)
        if self.statuses is not None:
            return True
        context.textbook = is_textbook(context.form, context.options)
        if context.options.basis is not None:
            self.statuses, notices = statuses_in(context.options.basis, context.model)
            context.warnings += notices
        return self.statuses is not None

    def _cross_over(self, context: SolveContext) -> None:
        """From the point that the user gave to a basis, which is then a start like any other."""
        from formalsimplex.driver.given_point import cross_over_from, opened_near

        context.textbook = bool(context.options.textbook or context.options.on_step)
        point, original = opened_near(context)
        self._keep(original)
        cross_over_from(context, original.engine, point)
        if context.method == "auto":  # A point says nothing of the prices.
            context.method = "primal"
        self.original, self._scaling, self._cold_openings = None, original.scaling, None

    def _warm(self, context: SolveContext) -> Result | None:
        """None if the attempt was given up."""
        is_new = self.original is None or (self.original.scaling is None and context.scales)
        if is_new:
            self.original = None
        original = self.opened(context)
        if is_new and context.options.basis is not None and (repairs := original.engine.repairs):
            moved = f"{repairs} variable{'' if repairs == 1 else 's'}"
            context.warnings.append(f"the starting basis was singular or of the wrong size: repaired by moving {moved}")
        # An optimum that met the tolerance in other units should not cost a pivot in these.
        may_stand = is_new and not context.textbook and max(original.engine.violations()) <= NEARLY_FEASIBLE
        if may_stand and (result := self._checked(context, Verdict(Status.OPTIMAL), [], refine_first=True)):
            return result
        verdict = warm.attempt(context, original.engine, self._cold_openings, is_new=is_new)
        # A dense tableau is an explicit inverse, which loses more digits than an LU.
        return verdict and self._proven(
            context, verdict, refine_first=context.textbook or original.engine.settings.dense
        )

    def _start_in(self, reduced: Reduced, context: SolveContext) -> Flags | None:
        """After an attempt that had the cold solve's measure, none. Any other start may be most of the way there."""
        original, self.original = self.original, None
        if original is None:
            return None
        self._scaling = original.scaling
        return warm.carried_start(context, reduced, original.engine) if self._cold_openings is None else None

    # ---- The proof ----

    def _certify(self, context: SolveContext, reduced: Reduced, outcome: Outcome) -> Result | None:
        """The answer is checked on the user's model. None if that model has to go on from the answer's basis."""
        has_duals = outcome.verdict.status in LIMITS and context.interior_duals is not None
        duals = reduced.duals_from(np.asarray(context.interior_duals)) if has_duals else None
        if not reduced.steps and isinstance(outcome.end, Engine):
            self._keep(original := OriginalModel(context, reduced.scaling, reduced.scaled, outcome.end))
            if outcome.verdict.status in LIMITS:
                return original.standing(context, outcome.verdict.status, duals)
            return self._proven(context, outcome.verdict, refine_first=True)
        candidate = reduced.postsolve(*outcome.refined())
        self.statuses = candidate.statuses.copy()
        context.end_stage("postsolve", context.form)
        if candidate.status in LIMITS:
            return standing(context, candidate, duals)
        if candidate.point is not None or candidate.vector is not None:
            result = proven_strictly(context, Checks(context), candidate)
            context.end_stage("check", context.form)
            if result:
                return context.with_course(replace(result, _header=None) if outcome.is_interior else result)
        return None

    def _cleaned_up(self, context: SolveContext) -> Verdict:
        engine = self.opened(context).engine
        for_primal, for_formal = engine.violations()
        method = "primal" if for_primal < for_formal else "dual" if context.method == "dual" else "formal"
        verdict = engine.solve(FINE, FINE, method)
        context.end_stage("simplex", context.form)
        return verdict

    def _checked(
        self, context: SolveContext, verdict: Verdict, refused: list[Candidate], *, refine_first: bool
    ) -> Result | None:
        assert self.original is not None
        result = self.original.first_proven(context, verdict, refused, refine_first=refine_first)
        context.end_stage("check", context.form)
        return result and context.with_course(result)

    def _proven(self, context: SolveContext, verdict: Verdict, *, refine_first: bool) -> Result:
        refused: list[Candidate] = []
        if result := self._checked(context, verdict, refused, refine_first=refine_first):
            return result
        from formalsimplex.driver.recovery.recover import Recovery

        assert self.original is not None
        recovery = Recovery(context, self.original, refused)
        try:
            result = recovery.result(verdict)
        finally:
            self._keep(recovery.original)
        if result.basis is not None and (result.proof == "exact" or recovery.was_interrupted):
            self.original, self.statuses = None, own_statuses(result.basis)
        return result

    # ---- The open engine ----

    def opened(self, context: SolveContext) -> OriginalModel:
        """The engine at the latest basis, for this context's model."""
        if self.original is None:
            assert self.statuses is not None
            self._keep(OriginalModel.open(context, self.statuses, self._scaling))
        else:
            self.original.load(context)
        assert self.original is not None
        return self.original

    def for_questions(self, context: SolveContext) -> OriginalModel:
        """As `opened`, but the next solve goes as if no one had asked."""
        if self.original is not None:
            return self.opened(context)
        if self._asked is None:
            statuses = logical_statuses(context.form) if self.statuses is None else self.statuses
            self._asked = OriginalModel.open(context, statuses, self._scaling)
        self._asked.load(context)
        return self._asked

    def move_to(self, statuses: Flags | None) -> None:
        """Go on from another basis, or afresh from None. The scaling stays."""
        original, self.original, self._asked, self.statuses = self.original, None, None, statuses
        if original is not None and statuses is not None:
            self._scaling = original.scaling
            if np.array_equal(statuses & 1, original.engine.statuses & 1):
                original.engine.statuses[:] = statuses
                original.engine.change_levels(original.engine.form)
                self._keep(original)

    def restructure(self, context: SolveContext, index_map: Ints, has_same_entries: bool) -> None:
        """The matrix was edited. `index_map` gives each variable's former position, or -1 for a new one."""
        if self.statuses is not None and self._latest is not None:
            if not len(self._latest.form.matrix.value):  # A model with no entries has nothing to teach.
                self.statuses = self.original = self._cold_openings = None
            elif self.original is None and destinations_of(index_map, len(self.statuses))[1]:
                self.opened(self._latest)  # Lines are to be pivoted out.
        original, self.original, self._asked, self._scaling, self._latest = self.original, None, None, None, context
        if self.statuses is not None:
            self.statuses = carried_statuses(self.statuses, index_map, context.form.matrix.shape[1])
        if original is not None:
            self._keep(restructured(context, original, index_map, has_same_entries))

    def with_another_row(self) -> Session:
        """A session for the same model with one more row, which starts basic."""
        assert self.statuses is not None
        other = Session(np.append(self.statuses, np.int8(BASIC)))
        other._cold_openings = self._cold_openings
        return other

    def _keep(self, original: OriginalModel) -> None:
        self.original, self.statuses = original, original.engine.statuses
