"""The one way from a model to a proven result, for `solve` and for a `Solver`, which keeps its session.

Start reading at `Session.solve`.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.basis_status import BASIC, is_nonbasic
from formalsimplex.base.build import mention_if_interpreted
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.tolerances import NEARLY_FEASIBLE
from formalsimplex.driver import plan
from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.evidence import Candidate, Checks, crossed_bounds
from formalsimplex.driver.log import Log
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.reduce import Reduced, reduce
from formalsimplex.driver.renumbering import carried_statuses, destinations_of
from formalsimplex.driver.request import Request
from formalsimplex.driver.restructuring import restructured
from formalsimplex.driver.runs import cutoff
from formalsimplex.driver.runs.portfolio import solve_reduced
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.driver.runs.warm import WarmRun, carried_start
from formalsimplex.driver.standing import cut_off, standing
from formalsimplex.model.basis import Basis, own_statuses, statuses_in
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Estimate, logical_statuses
from formalsimplex.prepare.scaling import MatrixScaling
from formalsimplex.simplex.budget import LIMITS
from formalsimplex.simplex.engine import FINE, Engine, Verdict

if TYPE_CHECKING:
    from formalsimplex.driver import given_point, in_fractions, interior_answer
    from formalsimplex.driver.recovery import recover, refinement, rounded
    from formalsimplex.prepare.presolve import lost_digits
else:
    given_point = lazy_module("formalsimplex.driver.given_point")
    in_fractions = lazy_module("formalsimplex.driver.in_fractions")
    interior_answer = lazy_module("formalsimplex.driver.interior_answer")
    recover = lazy_module("formalsimplex.driver.recovery.recover")
    refinement = lazy_module("formalsimplex.driver.recovery.refinement")
    lost_digits = lazy_module("formalsimplex.prepare.presolve.lost_digits")
    rounded = lazy_module("formalsimplex.driver.recovery.rounded")


class Session:
    """`statuses` is the latest basis, or None before the first. `kept` is the engine there, if one is open."""

    def __init__(self, statuses: Flags | None = None, *, allows_rounded_data: bool = True) -> None:
        self.statuses, self._allows_rounded_data = statuses, allows_rounded_data
        self.kept: ModelEngine | None = None
        self._latest: Request | None = None  # Its model is the one that `statuses` belong to.
        self._scaling: MatrixScaling | None = None  # Of the present matrix, for when there is no engine.
        self._cold_setups: float | None = None  # The work of the last cold solve, as a multiple of its set-up's.
        self._for_questions: ModelEngine | None = None

    @np.errstate(all="ignore")  # Infinite bounds are ordinary numbers here, and the proof catches any that is not one.
    def solve(self, request: Request, log: Log) -> Result:
        mention_if_interpreted()
        result, limit = self._verdict(request, log), request.options.cutoff
        return result if limit is None else cut_off(request, result, limit)

    def _verdict(self, request: Request, log: Log) -> Result:
        """Solve in floats, and then in fractions if asked. Exact steps for a reader are in fractions from the start."""
        self._latest, self._for_questions, options = request, None, request.options
        if options.method != "auto":
            log.budget.loops = options.method, options.method
        if options.exact and options.on_step is not None and options.point is None:
            return self._moved_to(in_fractions.by_the_book(request, log))
        if not options.crossover:  # The answer is to be the barrier's, which has no use for a basis.
            self.move_to(None)
        if (self.statuses is None or options.point is not None) and plan.is_textbook(request.form, options):
            request = request._replace(textbook=True)
        result = self._in_floats(request, log)
        if options.exact:
            return self._moved_to(in_fractions.finished(request, log, result))
        if result.status == Status.INFEASIBLE and self._allows_rounded_data:
            result = rounded.with_rounded_data(request, result, lambda loosened: self._in_floats(loosened, log))
        return log.stamped(result)

    def _moved_to(self, exact: Result) -> Result:
        """Let the next solve go on from the basis that fractions have reached, and return their result."""
        if exact.basis is not None and not np.array_equal(
            statuses := own_statuses(exact.basis), np.asarray(self.statuses)
        ):
            self.move_to(statuses)
        return exact

    def _in_floats(self, request: Request, log: Log) -> Result:
        log.reached, log.refused = [], []
        try:
            return crossed_bounds(request) or self._warm(request, log) or self._cold(request, log)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            return self._interrupted(request, log)
        except BaseException:
            self.kept = None
            raise

    def _warm(self, request: Request, log: Log) -> Result | None:
        """Solve from the basis or the point at hand.

        Return None if there is none, or if the run is given up. Its engine is then left in `kept`, for `_start_in`.
        """
        options = request.options
        if options.point is not None:
            near, limit = given_point.basis_near(request, log)
            self.kept, self.statuses, self._scaling, self._cold_setups = None, near.engine.statuses, near.scaling, None
            if limit:
                return near.standing(request, limit)
        elif self.statuses is None and options.basis is not None:
            self.statuses, notices = statuses_in(options.basis, request.model)
            log.notices += notices
        if self.statuses is None:
            return None
        if self.kept is not None and self.kept.scaling is None and request.scales:
            self.kept = None  # It is a textbook solve's, and this one needs it scaled.
        is_new, kept = self.kept is None, self.opened(request, log)
        if is_new and (result := self._as_it_stands(request, log, kept)):
            return result
        run = WarmRun(request, log, kept.engine, is_new=is_new)
        work, scaled = run.work_limit(self._cold_setups), kept.scaled
        outcome = cutoff.advance(run, work, scaled.objective_at, scaled.unscale_estimate) if work else None
        if outcome is None:
            run.give_up()
            return None
        # A dense tableau is an explicit inverse, which loses more digits than an LU.
        return self._checked(request, log, outcome.verdict, refine_first=request.textbook or kept.engine.settings.dense)

    def _as_it_stands(self, request: Request, log: Log, new: ModelEngine) -> Result | None:
        """Check a basis that has just been opened. An optimum in other units should not cost a pivot in these."""
        if request.options.basis is not None and (repairs := new.engine.repairs):
            moved = f"{repairs} variable{'' if repairs == 1 else 's'}"
            log.notices.append(f"the starting basis was singular or of the wrong size: repaired by moving {moved}")
        if request.textbook or max(new.engine.violations()) > NEARLY_FEASIBLE:
            return None
        checked = new.check(request, Verdict(Status.OPTIMAL), refine_first=True)
        log.end_stage("check", request.form)
        return checked if isinstance(checked, Result) else None

    def _cold(self, request: Request, log: Log) -> Result:
        """Reduce the model, solve that, and check the answer. If it is refused, the user's model goes on from there."""
        steps, work_before = plan.choose(request.form, request.options, textbook=request.textbook), log.budget.work
        reduced = reduce(request, log, steps)
        start = self._start_in(reduced, request)
        if request.options.crossover:
            outcome = solve_reduced(request, log, reduced, steps, start)
        elif isinstance(found := interior_answer.without_crossover(request, log, reduced, steps), Result):
            return found
        else:
            outcome = found
            del found
        if start is None and outcome.verdict.status not in LIMITS:
            self._cold_setups = (log.budget.work - work_before) / setup_work(request.form)
        result = self._certified(request, log, reduced, outcome)
        if result is None and outcome.is_interior:  # Its basis is far from the end, so the reduced model is quicker.
            outcome = solve_reduced(
                request, log, reduced, steps._replace(barrier=False, fold=False), outcome.refined()[1].statuses
            )
            result = self._certified(request, log, reduced, outcome)
        if result is None and (refined := refinement.on_the_reduced_model(request, log, reduced, outcome)):
            result = self._certified(request, log, reduced, refined)
            del refined
        del reduced, outcome  # Their memory is free for an engine on the user's model.
        return result or self._checked(request, log, self._cleaned_up(request, log), refine_first=True)

    def _start_in(self, reduced: Reduced, request: Request) -> Flags | None:
        """Return the basis of a warm run that was given up, in the reduced model, or None to start afresh.

        After an earlier cold solve, that run has had its share of such a solve's work, so its basis is no good.
        """
        kept, self.kept = self.kept, None
        if kept is None:
            return None
        self._scaling = kept.scaling
        return carried_start(request, reduced, kept.engine) if self._cold_setups is None else None

    def _interrupted(self, request: Request, log: Log) -> Result:
        self.kept = None
        if self.statuses is None:
            return request.result(Status.INTERRUPTED, basis=request.options.basis)
        try:
            return self.opened(request, log).standing(request, Status.INTERRUPTED, log.reached)
        except KeyboardInterrupt:
            self.kept = None
            return request.result(Status.INTERRUPTED, basis=Basis(request.source, self.statuses.copy()))

    # ---- The proof ----

    def _certified(self, request: Request, log: Log, reduced: Reduced, outcome: Outcome) -> Result | None:
        """Postsolve an outcome, and check it on the user's model. Return None if that model has to pivot on from it.

        With no reduction the outcome's engine is already on the user's model, so it is kept, and the result is final.
        """
        log.reached += map(reduced.restored_estimate, outcome.reached)
        if not reduced.steps and isinstance(outcome.end, Engine):
            self._keep(ModelEngine(request, reduced.scaling, reduced.scaled, outcome.end))
            return self._checked(request, log, outcome.verdict, refine_first=True)
        verdict, point = outcome.refined()
        candidate = reduced.postsolve(verdict, point)
        self.statuses = candidate.statuses.copy()
        log.end_stage("postsolve", request.form)
        if verdict.status in LIMITS:
            return standing(request, candidate, log.reached)
        result = None if candidate.point is None else _proven_after_postsolve(request, log, candidate)
        if result is None and verdict.status == Status.OPTIMAL:  # The pivots that follow may go far from this point.
            log.reached.append(Estimate(*reduced.restored(reduced.scaled.unscale(point))[1:]))
        return result and (replace(result, _header=None) if outcome.is_interior else result)

    def _cleaned_up(self, request: Request, log: Log) -> Verdict:
        """Pivot on the user's model, from a postsolved basis, on the side that is nearer to feasible."""
        engine = self.opened(request, log).engine
        side = plan.choose_side(*engine.violations(), min(engine.violations()))
        verdict = engine.solve(FINE, FINE, engine.dual_method if side == "formal" else side)
        log.end_stage("simplex", request.form)
        return verdict

    def _checked(self, request: Request, log: Log, verdict: Verdict, *, refine_first: bool) -> Result:
        """Turn the kept engine's verdict into the result: check it, and if it is refused go through recovery."""
        kept = self.kept
        assert kept is not None
        if verdict.status in LIMITS:
            return kept.standing(request, verdict.status, log.reached)
        checked = kept.check(request, verdict, refine_first=refine_first)
        log.end_stage("check", request.form)
        if isinstance(checked, Result):
            return checked
        result, engine = recover.recovered(request, log, kept, verdict, checked)
        if engine is not None:
            self._keep(engine)
        elif result.basis is not None:
            self.kept, self.statuses = None, own_statuses(result.basis)
        return result

    # ---- The open engine ----

    def opened(self, request: Request, log: Log) -> ModelEngine:
        """Return the engine at the latest basis, ready for this request's model."""
        assert self.statuses is not None
        return self._keep(self.kept or ModelEngine.open(request, self.statuses, self._scaling)).serving(request, log)

    def for_questions(self, request: Request) -> ModelEngine:
        """Return an engine as `opened` does, but so that the next solve goes as if no one had asked."""
        if self.kept is None and self._for_questions is None:
            statuses = logical_statuses(request.form) if self.statuses is None else self.statuses
            self._for_questions = ModelEngine.open(request, statuses, self._scaling)
        engine = self.kept or self._for_questions
        assert engine is not None
        return engine.serving(request, Log(request.options))

    def move_to(self, statuses: Flags | None) -> None:
        """Go on from another basis, or afresh from None. The scaling stays."""
        kept, self.kept, self._for_questions, self.statuses = self.kept, None, None, statuses
        if kept is not None and statuses is not None:
            self._scaling = kept.scaling
            if np.array_equal(is_nonbasic(statuses), is_nonbasic(kept.engine.statuses)):
                kept.engine.statuses[:] = statuses
                kept.engine.change_levels(kept.engine.form)
                self._keep(kept)

    def restructure(self, request: Request, index_map: Ints, has_same_entries: bool) -> None:
        """Follow an edit of the matrix. `index_map` gives each variable's former position, or -1 for a new one."""
        if self.statuses is not None and self._latest is not None:
            if not len(self._latest.form.matrix.value):  # The basis of a model with no entries is no help.
                self.statuses = self.kept = self._cold_setups = None
            elif self.kept is None and destinations_of(index_map, len(self.statuses))[1]:
                self.opened(self._latest, Log(request.options))  # Lines are to be pivoted out.
        kept, self.kept, self._for_questions, self._scaling, self._latest = self.kept, None, None, None, request
        if self.statuses is not None:
            self.statuses = carried_statuses(self.statuses, index_map, request.form.matrix.shape[1])
        if kept is not None:
            self._keep(restructured(request, kept, index_map, has_same_entries))

    def with_another_row(self) -> Session:
        """Return a session for the same model with one more row, which starts basic."""
        assert self.statuses is not None
        other = Session(np.append(self.statuses, np.int8(BASIC)))
        other._cold_setups = self._cold_setups
        return other

    def _keep(self, kept: ModelEngine) -> ModelEngine:
        self.kept, self.statuses = kept, kept.engine.statuses
        return kept


def _proven_after_postsolve(request: Request, log: Log, candidate: Candidate) -> Result | None:
    result = (checks := Checks(request)).proven(request, candidate := checks.judged(request, candidate))
    log.refused += [candidate] if result is None and candidate.judgement is not None else []
    if result is None and candidate.status == Status.OPTIMAL and candidate.point is not None:
        mended = lost_digits.with_digits_mended(request.form, candidate.point)
        result = checks.proven(request, candidate._replace(point=mended))
    log.end_stage("check", request.form)
    return result
