"""The way on from a verdict that the strict check has refused: more pivots, then fractions, and last a tolerance."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, STRICT_GAP
from formalsimplex.driver.evidence import Candidate, proven_strictly, within_tolerance
from formalsimplex.driver.job import Job
from formalsimplex.driver.recovery.correction import corrected
from formalsimplex.driver.recovery.knife_edge import KnifeEdge
from formalsimplex.driver.whole import WholeModel
from formalsimplex.model.result import Certificate, Result, Status
from formalsimplex.proof.faults import GAP, NOISE, fault_text
from formalsimplex.simplex.engine import CAREFUL, Verdict

MAX_CORRECTIONS = 6
ALWAYS_SETTLED = 100  # Rows. Up to here, exact arithmetic runs to the end.
# The work that larger models may spend in fractions, in the units of exact/work.py: about a microsecond each.
MIN_EXACT_WORK = 3e6
EXACT_WORK_PER_ITERATION = 300.0  # In floats. So a long solve may take about as long again.
EXACT_WORK_TO_START = 3.0  # For each number of the model.
EXACT_WORK_ON_ROUND_OFF = 2e4  # Where the answer is in no doubt, and fractions could only raise its level.


class Settlement:
    """`whole` is replaced if the solve has to go on in other units.

    `edge` is given if a knife edge may end it early.
    """

    def __init__(self, job: Job, whole: WholeModel, refused: list[Candidate], edge: KnifeEdge | None) -> None:
        self._job, self.whole, self._refused, self._edge = job, whole, refused, edge

    def result(self, verdict: Verdict) -> Result:
        job = self._job
        if job.watch is not None:
            job.watch.stop_showing_steps()
        for later in self._later_verdicts(verdict):
            if result := first_proven(job, self.whole, later, self._refused, refine_first=True):
                return result
            if self._edge and (result := self._edge.found(job, self.whole.check, self._refused)):
                return result
        fallback = self._best_within_tolerance()
        if not job.options.exact and (result := self._in_fractions(fallback)):
            return result
        if fallback is None:
            job.warnings.append(f"no answer could be proven: {self._fault()}; exact arithmetic can settle it")
            return self.whole.standing(job, Status.NUMERICAL_FAILURE)
        if not job.options.exact and self._doubt(fallback) > DOUBTFUL_OBJECTIVE:
            job.warnings.append(
                f"this answer is not proven, and holds only within the usual tolerances: {self._fault()}; "
                "exact arithmetic can settle it"
            )
        result = within_tolerance(job, fallback)
        assert result is not None
        return result

    def _later_verdicts(self, verdict: Verdict) -> Iterator[Verdict]:
        job = self._job
        if self.whole.scaling is None:  # Tolerances mean little in the user's own units.
            job.textbook, job.options = False, job.options._replace(scale=True)
            self.whole = WholeModel(job, self.whole.engine.statuses)
            yield (verdict := self.whole.engine.solve(CAREFUL, CAREFUL))
        engine = self.whole.engine
        if verdict.status != Status.OPTIMAL:
            engine.refactorise(accurately=True)
            yield (verdict := engine.solve(CAREFUL, CAREFUL, "primal"))
        for _ in range(MAX_CORRECTIONS):
            iterations, later = job.budget.iterations, corrected(engine, verdict)
            if later is None or (job.budget.iterations == iterations and later.status == verdict.status):
                return
            yield later
            if verdict.status == Status.OPTIMAL and later.status == Status.INFEASIBLE:
                yield verdict  # If that contradiction is round-off, this basis shows the rows to spread it over.
            else:
                verdict = later

    def _best_within_tolerance(self) -> Candidate | None:
        """An optimum says the most, and a later candidate is the finer."""
        ranked = sorted(self._refused, key=lambda candidate: candidate.status == Status.OPTIMAL)
        return next((candidate for candidate in reversed(ranked) if within_tolerance(self._job, candidate)), None)

    def _doubt(self, candidate: Candidate) -> float:
        """The share by which the objective may be off. It leaves the candidate's fault in the check."""
        check = self.whole.check
        proven_strictly(self._job, check, candidate)
        if candidate.status != Status.OPTIMAL or not check.objective:
            return inf
        doubt: float = (check.gap + check.noise) / abs(check.objective)
        # A wrong price counts in the gap only over the distance at hand, and the variable might run much further.
        return doubt if check.fault in (GAP, NOISE) or check.wrong_price < STRICT_GAP else inf

    def _fault(self) -> str:
        check = self.whole.check
        if not check.fault:
            return "the basis is too ill-conditioned to pivot on"
        return fault_text(self._job.model, check.fault, check.culprit, check.amount)

    def _in_fractions(self, fallback: Candidate | None) -> Result | None:
        from formalsimplex.exact.finish import finish_exactly

        job, last = self._job, self._refused[-1] if self._refused else None
        hint = None
        if last is not None and last.vector is not None:
            hint = Certificate("farkas" if last.point is None else "ray", last.vector)
        on_pivot = job.watch.record_exact if job.watch and job.options.trace else None
        if (work := self._work(fallback)) < EXACT_WORK_TO_START * (len(job.form.matrix.value) + len(job.form.cost)):
            return None
        fields = finish_exactly(job.model, self.whole.engine.statuses, hint, job.budget, work, on_pivot)
        return (fields and job.result(**fields)) or None

    def _work(self, fallback: Candidate | None) -> float:
        if self._job.form.matrix.shape[0] <= ALWAYS_SETTLED:
            return inf
        if fallback is not None and self._doubt(fallback) <= STRICT_GAP and self.whole.check.fault in (GAP, NOISE):
            return EXACT_WORK_ON_ROUND_OFF
        return MIN_EXACT_WORK + EXACT_WORK_PER_ITERATION * self._job.budget.iterations


def first_proven(
    job: Job, whole: WholeModel, verdict: Verdict, refused: list[Candidate], *, refine_first: bool
) -> Result | None:
    """The first of a verdict's candidates that passes the strict check. The others are added to `refused`."""
    if verdict.status != Status.NUMERICAL_FAILURE:
        for candidate in whole.candidates(verdict, refine_first=refine_first):
            if result := proven_strictly(job, whole.check, candidate):
                return result
            refused.append(candidate)
    return None
