"""Long integers: GMP's if gmpy2 is installed, and otherwise Python's own.

The two mix freely and give the same results. Short numbers stay with Python, which is as quick on them, so most small
models never import gmpy2.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.base.lazy import lazy_module

if TYPE_CHECKING:
    import gmpy2
else:
    gmpy2 = lazy_module("gmpy2")

LONG = 1 << 256  # From here on GMP's greatest common divisor repays the conversion.


class IntegerLibrary(NamedTuple):
    integer: Callable[[int], int]
    gcd: Callable[[int, int], int]


@cache
def library() -> IntegerLibrary:
    try:
        return IntegerLibrary(gmpy2.mpz, gmpy2.gcd)
    except ImportError:
        return IntegerLibrary(int, math.gcd)


def gcd(number: int, positive: int) -> int:
    return math.gcd(number, positive) if positive < LONG else library().gcd(number, positive)


def log2(number: int) -> float:
    """Return the binary logarithm of the absolute value of a nonzero integer, however long."""
    excess = number.bit_length() - 64
    return math.log2(abs(int(number >> excess))) + excess if excess > 0 else math.log2(abs(int(number)))
