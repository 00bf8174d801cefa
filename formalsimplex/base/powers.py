"""Exact scaling by powers of two. Compiled code takes these from powers.pxd."""

import math


def exponent_of(number: float) -> int:
    """Return the e with `2**e <= abs(number) < 2**(e + 1)`, for a finite number that is not zero."""
    return math.frexp(number)[1] - 1


def times_power_of_two(number: float, power: int) -> float:
    try:
        return math.ldexp(number, int(power))
    except OverflowError:
        return math.copysign(math.inf, number)
