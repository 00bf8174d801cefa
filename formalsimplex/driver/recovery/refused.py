"""A refused answer: the candidates that were not proven, the best of them, and an engine that can find more."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, STRICT_GAP, STRICT_SHARE
from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.evidence import Candidate, within_tolerance
from formalsimplex.driver.log import Log
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.request import Request
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.proof.last_digits import is_escaped_by_last_digits
from formalsimplex.proof.refusals import OUT_OF_RANGE
from formalsimplex.simplex.budget import LIMITS
from formalsimplex.simplex.engine import Verdict

SMALL_MODEL = 100  # Rows. If its answer is in doubt, fractions run to the end.
# The work of one strategy is this many times the solve's own, and at least this much more.
OWN_WORK_WHEN_SURE, OWN_WORK_IN_DOUBT, MIN_WORK = 2.0, 3.0, 3e7
PLAIN_VERDICTS = 2  # Each costs a failed proof, which may be dearer than the whole solve, and the next would fail too.


class Trust(IntEnum):
    DOUBTFUL = 0  # It holds within tolerance, and gets a warning.
    CLOSE = 1  # An optimum whose objective is in no doubt.
    SURE = 2  # One that misses the strict check by round-off alone.


class InHand(NamedTuple):
    """An answer that holds within tolerance. `doubt` says why it is not proven."""

    result: Result
    trust: Trust
    doubt: str


class Refused:
    """`verdict` is the latest of the engine `kept`. `limit` is set once the time or the iterations have run out."""

    def __init__(
        self, request: Request, log: Log, kept: ModelEngine, verdict: Verdict, candidates: list[Candidate]
    ) -> None:
        # What follows is on magnified numbers, whose steps no reader could follow.
        self.request, self.log = request._replace(options=request.options._replace(on_step=None)), log
        self.kept, self.verdict = kept.serving(self.request, log), verdict
        self.candidates: list[Candidate] = []
        self.in_hand: InHand | None = None
        self.limit: Status | None = None
        # The plain contradictions, one for each verdict that had any.
        self._plain = list(filter(self._is_plain, log.refused))
        self._own_work = log.budget.work - log.work_before + setup_work(request.form)
        self._add(candidates)

    @property
    def last(self) -> Candidate | None:
        return self.candidates[-1] if self.candidates else None

    @property
    def trust(self) -> Trust:
        return Trust.DOUBTFUL if self.in_hand is None else self.in_hand.trust

    @property
    def is_over(self) -> bool:
        """Whether more pivots are forbidden, or would only find the same plain contradiction again."""
        return self.limit is not None or (len(self._plain) >= PLAIN_VERDICTS and self.trust == Trust.DOUBTFUL)

    def allowance(self) -> float:
        """Return the work that the next strategy is worth."""
        if self.trust == Trust.SURE:
            is_small = self.request.form.matrix.shape[0] <= SMALL_MODEL
            return OWN_WORK_WHEN_SURE * self._own_work + (MIN_WORK if is_small else 0.0)
        return OWN_WORK_IN_DOUBT * self._own_work + MIN_WORK

    def check(self, verdict: Verdict) -> Result | None:
        """Return the result if this verdict of the engine is proven, and otherwise take note of it."""
        self.verdict, self.limit = verdict, verdict.status if verdict.status in LIMITS else None
        checked = self.kept.check(self.request, verdict, refine_first=True)
        if isinstance(checked, Result):
            return checked
        self._add(checked)
        return None

    def _add(self, candidates: list[Candidate]) -> None:
        """Of two optima that are trusted alike, the later is the finer, and is kept in hand."""
        self.candidates += candidates
        self._plain += list(filter(self._is_plain, candidates))[-1:]
        if self.limit is None and self.log.budget.timed_out():  # A check takes time, and no pivot need follow it.
            self.limit = Status.TIME_LIMIT
        for candidate in reversed(candidates):
            if candidate.status == Status.OPTIMAL and (result := within_tolerance(self.request, candidate)):
                if (trust := self._trust_in(candidate)) >= self.trust:
                    self.in_hand = InHand(result, trust, self._doubt(candidate))
                return

    def best_certificate(self) -> Result | None:
        """With no optimum in hand, return the latest certificate that is proven, even if it rests on last digits.

        Failing that, take in hand the latest that holds within tolerance, and is more than round-off.
        """
        nearby = [each for each in self.candidates if each.judgement and each.judgement.holds_nearby]
        for candidate in reversed(nearby) if self.in_hand is None else ():
            if result := self.kept.checks.with_certificate(self.request, candidate):
                return result
            if (
                self.in_hand is None
                and not candidate.is_round_off()
                and (result := within_tolerance(self.request, candidate))
            ):
                self.in_hand = InHand(result, Trust.DOUBTFUL, self._doubt(candidate))
        return None

    def plain_contradiction(self) -> Result | None:
        """Return a certificate's verdict, with a warning, if only the last digits of computed numbers escape it."""
        for candidate in reversed(self._plain) if self.trust == Trust.DOUBTFUL else ():
            if not self.request.options.exact and (result := within_tolerance(self.request, candidate)):
                claim = f"the model is {result.status} within the usual tolerances, but that is not proven"
                return _warned(result, f"{claim}: the last digits of its computed numbers may allow enormous values")
        return None

    def _is_plain(self, candidate: Candidate) -> bool:
        judgement, is_ray = candidate.judgement, candidate.status == Status.UNBOUNDED
        if judgement is None or judgement.is_proven:
            return False
        return is_escaped_by_last_digits(judgement, candidate.vertex(), self.request.form.matrix, is_ray=is_ray)

    def unproven(self) -> Result:
        """Return the answer in hand, or else where the engine stands. One that is in doubt gets a warning."""
        if self.in_hand is not None:
            result, trust, doubt = self.in_hand
            doubt = f"this answer is not proven, and holds only within the usual tolerances: {doubt}"
        else:
            optima = [Estimate(*each.point[1:]) for each in self.candidates if each.point and each.vector is None]
            others, trust = [*self.log.reached, *optima[-1:]], Trust.DOUBTFUL
            result = self.kept.standing(self.request, self.limit or Status.NUMERICAL_FAILURE, others)
            doubt = f"no answer could be proven: {self._doubt(self.last)}"
        is_final = result.status not in LIMITS and not self.request.options.exact  # Otherwise fractions come next.
        return _warned(result, doubt) if trust == Trust.DOUBTFUL and is_final else result

    def _doubt(self, candidate: Candidate | None) -> str:
        """Say why the candidate that was checked last is not proven."""
        if candidate is not None and candidate.judgement is not None and not candidate.judgement.is_proven:
            return candidate.judgement.refusal.text(self.request.model)
        check = self.kept.checks.strict
        return (
            check.reason().text(self.request.model) if check.refusal else "the basis is too ill-conditioned to pivot on"
        )

    def _trust_in(self, optimum: Candidate) -> Trust:
        """Judge an optimum by its errors, measured against the largest numbers of the model and not their own."""
        assert optimum.point is not None
        check, unit = self.kept.checks.strict, min(float(np.abs(self.request.form.cost).max(initial=0.0)), 1.0)
        n = self.request.form.matrix.shape[1]
        check.optimum(optimum.point.values[:n], optimum.point.reduced_costs[n:])
        is_close = check.gap + check.noise <= DOUBTFUL_OBJECTIVE * max(abs(check.objective), unit)
        # A wrong reduced cost counts in the gap only over the distance at hand, and the variable might run further.
        if check.refusal == OUT_OF_RANGE or not is_close or check.dual_violation > STRICT_GAP * unit:
            return Trust.DOUBTFUL
        return Trust.SURE if check.violation <= STRICT_SHARE * np.abs(check.values).max(initial=0.0) else Trust.CLOSE


def _warned(result: Result, doubt: str) -> Result:
    return replace(result, warnings=(f"{doubt}; exact arithmetic can settle it",))
