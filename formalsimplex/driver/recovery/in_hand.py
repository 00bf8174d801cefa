"""The best answer among the candidates that the strict check has refused."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, STRICT_GAP, STRICT_SHARE
from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.evidence import (
    Candidate,
    Checks,
    is_round_off,
    proven_strictly,
    vertex_of,
    with_certificate,
    within_tolerance,
)
from formalsimplex.model.result import Result, Status
from formalsimplex.proof import refusals
from formalsimplex.proof.last_digits import is_escaped_by_last_digits
from formalsimplex.proof.strict import StrictCheck


class Trust(IntEnum):
    DOUBTFUL = 0  # It holds within tolerance, and gets a warning.
    CLOSE = 1  # An optimum whose objective is in no doubt.
    SURE = 2  # One that misses the strict check by round-off alone.


class InHand(NamedTuple):
    """`doubt` says why it is not proven."""

    result: Result
    trust: Trust
    doubt: str


def better_optimum(context: SolveContext, checks: Checks, new: list[Candidate], old: InHand | None) -> InHand | None:
    """Of two that are trusted alike, the later is the finer."""
    for candidate in reversed(new):
        if candidate.status == Status.OPTIMAL and (result := within_tolerance(context, candidate)):
            proven_strictly(context, checks, candidate)
            check = checks.strict
            trust = _trust_in_optimum(context, check)
            return old if old and old.trust > trust else InHand(result, trust, refusal_of(context, check))
    return old


def best_certificate(context: SolveContext, check: StrictCheck, refused: list[Candidate]) -> InHand | None:
    """Return the latest that is proven, or else the latest that holds within tolerance and is more than round-off."""
    nearby = [each for each in reversed(refused) if each.judgement and each.judgement.holds_nearby]
    for candidate in nearby:
        if result := with_certificate(context, check, candidate):
            return InHand(result, Trust.CLOSE, "")
    for candidate in nearby:
        if not is_round_off(candidate) and (result := within_tolerance(context, candidate)):
            with_certificate(context, check, candidate)
            return InHand(result, Trust.DOUBTFUL, refusal_of(context, check, candidate))
    return None


def plain_contradiction(context: SolveContext, refused: list[Candidate]) -> Result | None:
    """Return the verdict, with a warning, if only the last digits of computed numbers keep it from being proven."""
    for candidate in reversed(refused):
        judgement, is_ray = candidate.judgement, candidate.status == Status.UNBOUNDED
        if judgement is None or judgement.is_proven:
            continue
        is_escaped = is_escaped_by_last_digits(judgement, vertex_of(candidate), context.form.matrix, is_ray=is_ray)
        if is_escaped and (result := within_tolerance(context, candidate)):
            return result
    return None


def refusal_of(context: SolveContext, check: StrictCheck, last: Candidate | None = None) -> str:
    if last is not None and last.judgement is not None and not last.judgement.is_proven:
        return last.judgement.refusal.text(context.model)
    return check.reason().text(context.model) if check.refusal else "the basis is too ill-conditioned to pivot on"


def _trust_in_optimum(context: SolveContext, check: StrictCheck) -> Trust:
    """In the one that was checked last. Here errors are measured against the largest numbers, and not their own."""
    unit = min(float(np.abs(context.form.cost).max(initial=0.0)), 1.0)
    is_close = check.gap + check.noise <= DOUBTFUL_OBJECTIVE * max(abs(check.objective), unit)
    # A wrong reduced cost counts in the gap only over the distance at hand, and the variable might run much further.
    if check.refusal == refusals.OUT_OF_RANGE or not is_close or check.dual_violation > STRICT_GAP * unit:
        return Trust.DOUBTFUL
    return Trust.SURE if check.violation <= STRICT_SHARE * np.abs(check.values).max(initial=0.0) else Trust.CLOSE
