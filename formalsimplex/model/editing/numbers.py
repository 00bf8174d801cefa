"""The numbers of an edit: checked as a `Model` checks its own, before anything changes."""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.given_numbers import WHOLE_IN_FLOATS, ExactEntries, floats_and_fractions
from formalsimplex.base.scans import extremes
from formalsimplex.model.model import INFINITE_BOUND

_FLOAT = np.dtype(float)
_PLAIN = (float, int, np.float64)


class Numbers(NamedTuple):
    """The numbers of an edit: one float for all, or an array. `exact` holds, by position, those that floats miss."""

    floats: float | Reals
    exact: ExactEntries


def finite_numbers(argument: str, given: Any, count: int) -> Numbers:
    if type(given) in _PLAIN and abs(given) < WHOLE_IN_FLOATS:
        return Numbers(float(given), {})
    numbers = _numbers(argument, given, count)
    least, largest = _extremes(numbers.floats)
    if not (least > -inf and largest < inf):
        raise ValueError(f"{argument} holds a number that is not finite")
    return numbers


def bound_numbers(argument: str, given: Any, count: int, absent: float) -> Numbers:
    """Check the bounds of an edit. Any from 1e20 on becomes `absent`, the infinity that stands for no bound."""
    if type(given) in _PLAIN and (given == absent or abs(given) < WHOLE_IN_FLOATS):
        return Numbers(float(given), {})
    numbers = _numbers(argument, given, count)
    least, largest = _extremes(numbers.floats)
    if least > -INFINITE_BOUND and largest < INFINITE_BOUND:
        return numbers
    if not (least > -INFINITE_BOUND if absent > 0 else largest < INFINITE_BOUND):
        raise ValueError(f"{argument} holds {'NaN' if least != least else f'{-absent}, which no value can meet'}")
    if least == largest:
        return Numbers(absent, {})
    return numbers._replace(floats=np.where(np.abs(numbers.floats) >= INFINITE_BOUND, absent, numbers.floats))


def _extremes(floats: float | Reals) -> tuple[float, float]:
    return (floats, floats) if isinstance(floats, float) else extremes(floats)


def _numbers(argument: str, given: Any, count: int) -> Numbers:
    try:
        if given is None or isinstance(given, str):
            raise TypeError(f"{given!r} is not one")
        if type(given) is list and set(map(type, given)) <= {float}:
            given = np.array(given)
        is_plain = type(given) is np.ndarray and given.dtype == _FLOAT
        floats, exact = (given, {}) if is_plain else floats_and_fractions(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must hold numbers: {error}") from None
    if floats.ndim == 0:
        return Numbers(float(floats), dict.fromkeys(range(count), exact[0]) if exact else {})
    if floats.shape != (count,):
        raise ValueError(f"{argument} must hold one number or {count}, but its shape is {floats.shape}")
    return Numbers(floats, exact)
