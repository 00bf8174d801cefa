"""Rational numbers as pairs of integers, and sparse vectors of them.

A `Fraction` takes a greatest common divisor after every operation, and that is nearly all of its cost. A pair need not
be in lowest terms. The entries of a simplex vector mostly share their denominators, so a sum of pairs is mostly a sum
of integers, and only a number that is kept or reported is ever reduced.
"""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from formalsimplex.exact.integers import LONG, gcd, log2
from formalsimplex.exact.work import WorkMeter, gcd_work, product_work

Ratio: TypeAlias = tuple[int, int]  # A numerator, and a positive denominator.
Ratios: TypeAlias = dict[int, Ratio]  # A sparse vector.
Line: TypeAlias = dict[int, int]  # A sparse vector of integers, with no zeros.

ZERO: Ratio = (0, 1)
ONE: Ratio = (1, 1)


def negated(ratio: Ratio) -> Ratio:
    return -ratio[0], ratio[1]


def difference(first: Ratio, second: Ratio) -> Ratio:
    (a, b), (c, d) = first, second
    return (a - c, b) if b == d else (a * d - c * b, b * d)


def quotient(first: Ratio, second: Ratio) -> Ratio:
    (a, b), (c, d) = first, second
    return (a * d, b * c) if c > 0 else (-a * d, -b * c)


def magnitude(ratio: Ratio) -> float:
    """The binary logarithm of the absolute value, which no float could hold itself."""
    return log2(ratio[0]) - log2(ratio[1])


def length(ratio: Ratio) -> int:
    return max(ratio[0].bit_length(), ratio[1].bit_length())


def reduced(ratio: Ratio, meter: WorkMeter) -> Ratio:
    numerator, denominator = ratio
    if denominator == 1:
        return ratio
    meter.spend(gcd_work(denominator.bit_length()))
    common = gcd(numerator, denominator)
    return ratio if common == 1 else (numerator // common, denominator // common)


def subtract_multiple(total: Ratios, factor: Ratio, line: Line, meter: WorkMeter) -> None:
    """total -= factor * line. Each sum is left over the least common denominator of its terms, and zeros stay."""
    numerator, denominator = factor
    meter.spend(0.5 + len(line) * (0.3 + numerator.bit_length() / 4e3))
    met = common = widening = scaled = 0
    for key, entry in line.items():
        if key not in total:
            total[key] = -entry * numerator, denominator
            continue
        above, below = total[key]
        if below == denominator:
            total[key] = above - entry * numerator, below
            continue
        if below != met:
            met, (widening, other_widening) = below, _widenings(below, denominator, meter)
            common, scaled = below * widening, numerator * other_widening
        total[key] = above * widening - entry * scaled, common


def _widenings(first: int, second: int, meter: WorkMeter) -> tuple[int, int]:
    """The factors that take each of two denominators to their least common multiple."""
    shared = gcd(first, second)
    widenings = second // shared, first // shared
    meter.spend(4 * product_work(first.bit_length() + second.bit_length(), min(widenings).bit_length() + 30))
    return widenings


def over_one_denominator(vector: Mapping[int, Ratio], meter: WorkMeter) -> tuple[Line, int]:
    common, factors = 1, dict.fromkeys((denominator for _, denominator in vector.values()), 1)
    for denominator in factors:
        common *= _widenings(common, denominator, meter)[0]
    for denominator in factors:
        factors[denominator] = common // denominator
        meter.spend(product_work(denominator.bit_length(), factors[denominator].bit_length()))
    meter.spend(len(vector) * product_work(common.bit_length(), max(factors.values(), default=1).bit_length()))
    return {key: above * factors[below] for key, (above, below) in vector.items() if above}, common


def without_zeros(vector: Ratios) -> Ratios:
    return {key: ratio for key, ratio in vector.items() if ratio[0]}


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` trusts a Rational to be in lowest terms, and does not reduce it a second time."""

    numerator: int
    denominator: int


def as_fraction(ratio: Ratio, meter: WorkMeter) -> Fraction:
    if ratio[1] < LONG:
        meter.spend(1.5)
        return Fraction(int(ratio[0]), int(ratio[1]))
    lowest: Any = _LowestTerms(*map(int, reduced(ratio, meter)))
    return Fraction(lowest)
