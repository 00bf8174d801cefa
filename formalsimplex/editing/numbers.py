"""The numbers of an edit: checked as a `Model` checks its own, before anything changes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.given_numbers import WHOLE_IN_FLOATS, ExactEntries, floats_and_fractions
from formalsimplex.model import INFINITE_BOUND


class Numbers(NamedTuple):
    """One float for all, or an array. `exact` holds, by position, the numbers that their floats do not."""

    floats: float | Reals
    exact: ExactEntries


def finite_numbers(argument: str, given: Any, count: int) -> Numbers:
    numbers = _numbers(argument, given, count)
    floats = numbers.floats
    if not (floats - floats == 0.0 if isinstance(floats, float) else np.isfinite(floats).all()):
        raise ValueError(f"{argument} holds a number that is not finite")
    return numbers


def bound_numbers(argument: str, given: Any, count: int, absent: float) -> Numbers:
    """`absent` is the infinity that stands for no bound. So does any bound from 1e20 on."""
    floats, exact = _numbers(argument, given, count)
    toward_absent = floats if absent > 0 else -floats
    if isinstance(toward_absent, float):
        if toward_absent > -INFINITE_BOUND:
            return Numbers(absent, {}) if toward_absent >= INFINITE_BOUND else Numbers(floats, exact)
    elif (toward_absent > -INFINITE_BOUND).all():
        return Numbers(np.where(toward_absent >= INFINITE_BOUND, absent, floats), exact)
    raise ValueError(f"{argument} holds {'NaN' if np.isnan(floats).any() else f'{-absent}, which no value can meet'}")


def _numbers(argument: str, given: Any, count: int) -> Numbers:
    if isinstance(given, float) or (type(given) is int and abs(given) < WHOLE_IN_FLOATS):
        return Numbers(float(given), {})
    try:
        if given is None or isinstance(given, str):
            raise TypeError(f"{given!r} is not one")
        floats, exact = floats_and_fractions(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must hold numbers: {error}") from None
    if floats.ndim == 0:
        return Numbers(float(floats), dict.fromkeys(range(count), exact[0]) if exact else {})
    if floats.shape != (count,):
        raise ValueError(f"{argument} must hold one number or {count}, but its shape is {floats.shape}")
    return Numbers(floats, exact)
