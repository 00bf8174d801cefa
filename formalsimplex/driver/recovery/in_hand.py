"""The best answer among the candidates that the strict check has refused."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, STRICT_GAP, STRICT_SHARE
from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.evidence import Candidate, judged, proven_strictly, with_certificate, within_tolerance
from formalsimplex.model.result import Result, Status
from formalsimplex.proof import refusals
from formalsimplex.proof.strict import StrictCheck

MAX_JUDGED = 6  # The latest certificates are the best, and each may cost a twin.


class Trust(IntEnum):
    DOUBTFUL = 0  # It holds within tolerance, and gets a warning.
    CLOSE = 1  # An optimum whose objective is in no doubt.
    SURE = 2  # One that misses the strict check by round-off alone.


class InHand(NamedTuple):
    """`doubt` says why it is not proven."""

    result: Result
    trust: Trust
    doubt: str


def better_optimum(
    context: SolveContext, check: StrictCheck, new: list[Candidate], old: InHand | None
) -> InHand | None:
    """Of two that are trusted alike, the later is the finer."""
    for candidate in reversed(new):
        if candidate.status == Status.OPTIMAL and (result := within_tolerance(context, candidate)):
            proven_strictly(context, check, candidate)
            trust = _trust_in_optimum(context, check)
            return old if old and old.trust > trust else InHand(result, trust, refusal_of(context, check))
    return old


def best_certificate(context: SolveContext, check: StrictCheck, refused: list[Candidate]) -> InHand | None:
    """One that is true of no model nearby, or that is false and leans on round-off, is no answer at all."""
    for candidate in [each for each in reversed(refused) if each.status != Status.OPTIMAL][:MAX_JUDGED]:
        if (judgement := judged(context, check, candidate, screens=False)) is None:
            continue
        cleaned = candidate._replace(vector=judgement.vector)
        if judgement.is_proven and (result := with_certificate(context, check, cleaned)):
            return InHand(result, Trust.CLOSE, "")
        if not judgement.leans_on_round_off and (result := within_tolerance(context, cleaned)):
            return InHand(
                result, Trust.DOUBTFUL, refusal_of(context, check) if judgement.is_proven else refusals.NO_TWIN
            )
    return None


def refusal_of(context: SolveContext, check: StrictCheck) -> str:
    if not check.refusal:
        return "the basis is too ill-conditioned to pivot on"
    return refusals.refusal_text(context.model, check.refusal, check.culprit, check.amount)


def _trust_in_optimum(context: SolveContext, check: StrictCheck) -> Trust:
    """In the one that was checked last. Here errors are measured against the largest numbers, and not their own."""
    unit = min(float(np.abs(context.form.cost).max(initial=0.0)), 1.0)
    is_close = check.gap + check.noise <= DOUBTFUL_OBJECTIVE * max(abs(check.objective), unit)
    # A wrong reduced cost counts in the gap only over the distance at hand, and the variable might run much further.
    if check.refusal == refusals.OUT_OF_RANGE or not is_close or check.dual_violation > STRICT_GAP * unit:
        return Trust.DOUBTFUL
    return Trust.SURE if check.violation <= STRICT_SHARE * np.abs(check.values).max(initial=0.0) else Trust.CLOSE
