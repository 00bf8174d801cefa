"""The one path from a model to a proven result, for `solve` and for a `Solver`, which keeps its session."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.driver import choices
from formalsimplex.driver.evidence import Candidate, crossed_bounds
from formalsimplex.driver.job import Job
from formalsimplex.driver.recovery.knife_edge import KnifeEdge
from formalsimplex.driver.recovery.settling import ALWAYS_SETTLED, Settlement, first_proven
from formalsimplex.driver.renumbering import carried_statuses, destinations_of
from formalsimplex.driver.restructuring import restructured
from formalsimplex.driver.trial import solve_from_afar
from formalsimplex.driver.whole import WholeModel
from formalsimplex.model.basis import Basis, own_statuses, statuses_in
from formalsimplex.model.result import Result, Status
from formalsimplex.prepare.scaling import MatrixScaling
from formalsimplex.prepare.standard import logical_statuses
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import Engine, Verdict


class Session:
    """`statuses` is the latest basis, or None before the first.

    `whole` is the engine that stands there, if any does.
    """

    def __init__(self, statuses: Flags | None = None) -> None:
        self.statuses = statuses
        self.whole: WholeModel | None = None
        self._latest: Job | None = None  # Its model is the one that `statuses` belong to.
        self._scaling: MatrixScaling | None = None  # Of the present matrix, for when there is no engine.
        self._edge: KnifeEdge | None = None  # None until a solve has ended, since a first solve spares no effort.

    @np.errstate(all="ignore")  # Infinite bounds are ordinary numbers here, and the proof catches any that is not one.
    def solve(self, job: Job) -> Result:
        self._latest = job
        try:
            result = self._verdict(job)
            if result.status == Status.INFEASIBLE and job.allows_rounded_data:
                from formalsimplex.driver.recovery.rounded import with_rounded_data

                result = with_rounded_data(job, result, lambda part, start: Session(start)._verdict(part))
        except KeyboardInterrupt:
            self.whole = None
            basis = job.options.basis if self.statuses is None else Basis(job.source, self.statuses.copy())
            return job.result(Status.INTERRUPTED, basis=basis)
        self._edge = self._edge or KnifeEdge()
        return result

    def opened(self, job: Job) -> WholeModel:
        """The engine at the latest basis, for this job's model."""
        if self.whole is None:
            self._keep(
                WholeModel(job, logical_statuses(job.form) if self.statuses is None else self.statuses, self._scaling)
            )
        else:
            self.whole.load(job)
        assert self.whole is not None
        return self.whole

    def move_to(self, statuses: Flags | None) -> None:
        """Go on from another basis, or afresh from None. The scaling stays."""
        whole, self.whole, self.statuses = self.whole, None, statuses
        if whole is not None and statuses is not None:
            self._scaling = whole.scaling
            if np.array_equal(statuses & 1, whole.engine.statuses & 1):
                whole.engine.statuses[:] = statuses
                whole.engine.change_levels(whole.engine.form)
                self._keep(whole)

    def restructure(self, job: Job, index_map: Ints, has_same_entries: bool) -> None:
        """The matrix was edited. `index_map` gives each variable's former position, or -1 for a new one."""
        if (
            self.whole is None
            and self.statuses is not None
            and self._latest is not None
            and destinations_of(index_map, len(self.statuses))[1]
        ):
            self.opened(self._latest)  # Lines are to be pivoted out.
        whole, self.whole, self._scaling, self._latest = self.whole, None, None, job
        if self.statuses is not None:
            self.statuses = carried_statuses(self.statuses, index_map, job.form.matrix.shape[1])
        if whole is not None:
            self._keep(restructured(job, whole, index_map, has_same_entries))

    def _keep(self, whole: WholeModel) -> None:
        self.whole, self.statuses = whole, whole.engine.statuses

    def _verdict(self, job: Job) -> Result:
        if result := crossed_bounds(job):
            return result
        try:
            return self._from_a_basis(job) if self.statuses is not None else self._first(job)
        except OutOfBudget as halt:
            assert self.whole is not None
            self.whole.engine.change_levels(self.whole.engine.form)  # The stop may have come with bounds shifted.
            return self.whole.standing(job, halt.status)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            self.whole = None
            if self.statuses is None:
                raise
            return self.opened(job).standing(job, Status.INTERRUPTED)
        except BaseException:
            self.whole = None
            raise

    def _first(self, job: Job) -> Result:
        job.textbook = choices.is_textbook(job.form, job.options)
        if job.options.basis is not None:
            self.statuses, notices = statuses_in(job.options.basis, job.model)
            job.warnings += notices
            return self._from_a_basis(job)
        if choices.presolves(job.form, job.options) and (result := self._presolved(job, None)):
            return result
        self._keep(whole := WholeModel(job, None))
        return self._proven(job, whole.engine.solve(), refine_first=True)

    def _from_a_basis(self, job: Job) -> Result:
        is_new = self.whole is None or (self.whole.scaling is None and job.scales)
        if is_new:
            self.whole = None
        whole = self.opened(job)
        if job.options.basis is not None and (repairs := whole.engine.repairs):
            moved = f"{repairs} variable{'' if repairs == 1 else 's'}"
            job.warnings.append(f"the starting basis was singular or of the wrong size: repaired by moving {moved}")
        if job.textbook:
            job.settle_method(whole.engine)
            return self._proven(job, whole.engine.solve(method=job.method), refine_first=True)
        if is_new and choices.is_far_from_the_end(whole.engine):
            if choices.presolves(job.form, job.options) and (result := self._presolved(job, whole.engine)):
                return result
            return self._proven(job, solve_from_afar(job, self.opened(job).engine))
        # An optimum that met the tolerance in other units should not cost a pivot in these.
        may_stand = is_new and choices.is_nearly_optimal(whole.engine)
        if may_stand and (result := first_proven(job, whole, Verdict(Status.OPTIMAL), [], refine_first=True)):
            return result
        # A dense tableau is an explicit inverse, which loses more digits than an LU.
        return self._proven(job, whole.resume(job), refine_first=whole.engine.settings.dense)

    def _presolved(self, job: Job, start: Engine | None) -> Result | None:
        from formalsimplex.driver.presolved import solve_presolved

        result, statuses = solve_presolved(job, start)
        if statuses is None:
            return None
        self.whole, self.statuses = None, statuses
        if result is not None:
            return result
        whole = self.opened(job)
        for_primal, for_formal = whole.engine.violations()
        method = "primal" if for_primal < for_formal else "dual" if job.method == "dual" else "formal"
        return self._proven(job, whole.resume_on(method), refine_first=True)

    def _proven(self, job: Job, verdict: Verdict, *, refine_first: bool = False) -> Result:
        assert self.whole is not None
        edge = self._edge if job.form.matrix.shape[0] > ALWAYS_SETTLED and job.allows_rounded_data else None
        if edge and edge.is_known(job.form) and (result := edge.result(job, self.whole, verdict)):
            return result
        refused: list[Candidate] = []
        if result := first_proven(job, self.whole, verdict, refused, refine_first=refine_first):
            return result
        settlement = Settlement(job, self.whole, refused, edge)
        try:
            result = settlement.result(verdict)
        finally:
            self._keep(settlement.whole)
        if result.proof == "exact" and result.basis is not None:
            self.whole, self.statuses = None, own_statuses(result.basis)
        return result
