"""A user's numbers as floats, with the exact values of those that a float does not hold.

In a model a float stands for its shortest decimal, so 0.1 holds Fraction(1, 10), and nothing holds Fraction(1, 3).
"""

from __future__ import annotations

import math
import numbers
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals, given_reals
from formalsimplex.base.lazy import decimal, fractions

ExactEntries: TypeAlias = "dict[int, fractions.Fraction]"  # By position in the flattened array.

WHOLE_IN_FLOATS = 2**53  # Every integer of smaller magnitude is the shortest decimal of its float.


def floats_and_fractions(given: Any) -> tuple[Reals, ExactEntries]:
    """Convert numbers to the nearest floats, not always copied, and also return the exact values that those miss.

    Raises ValueError or TypeError.
    """
    array = given if isinstance(given, np.ndarray) else np.asarray(given)
    floats, kind = given_reals(array), array.dtype.kind
    if kind == "O":
        return floats, _missed(np.asarray(array), floats, np.flatnonzero(np.isfinite(floats)))
    # NumPy makes floats of a list that mixes integers with floats, or holds both huge and negative integers.
    if kind in "iu" or (kind == "f" and array is not given and not isinstance(given, float)):
        if not floats.size or (floats.max() < WHOLE_IN_FLOATS and floats.min() > -WHOLE_IN_FLOATS):
            return floats, {}
        large = np.flatnonzero((np.abs(floats) >= WHOLE_IN_FLOATS) & np.isfinite(floats))
        if len(large):
            return floats, _missed(np.asarray(given, object) if kind == "f" else np.asarray(array), floats, large)
    return floats, {}


@lru_cache(maxsize=4096)
def shortest_decimal(value: float) -> tuple[int, int]:
    """The numerator and denominator of the number that a finite float stands for."""
    if value.is_integer() and abs(value) < WHOLE_IN_FLOATS:
        return int(value), 1
    digits, _, exponent = repr(value).partition("e")
    whole, _, decimals = digits.partition(".")
    numerator, power = int(whole + decimals), int(exponent or 0) - len(decimals)
    if power >= 0:
        return numerator * 10**power, 1
    common = math.gcd(numerator, denominator := 10**-power)
    return numerator // common, denominator // common


def _missed(originals: NDArray[Any], floats: Reals, positions: NDArray[np.intp]) -> ExactEntries:
    missed = {}
    pairs = zip(originals.ravel()[positions].tolist(), floats.ravel()[positions].tolist(), strict=True)
    for position, (number, value) in zip(positions.tolist(), pairs, strict=True):
        if isinstance(number, float) or not isinstance(number, (int, decimal.Decimal, numbers.Rational)) or not number:
            continue
        if not value:
            raise ValueError("one is too small for a float, but not zero: rescale it")
        ratio = (
            number.as_integer_ratio() if isinstance(number, decimal.Decimal) else (number.numerator, number.denominator)
        )
        if ratio != shortest_decimal(value):
            missed[position] = fractions.Fraction(int(ratio[0]), int(ratio[1]))
    return missed
