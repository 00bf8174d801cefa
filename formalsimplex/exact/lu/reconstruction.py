"""Recover a fraction n / d from its residue modulo m.

Each step of Euclid's algorithm on m and the residue gives a pair with n = d * residue modulo m, and the step's quotient
is about m / (n d). So a fraction that is much shorter than m shows itself by a huge quotient.

M. Monagan, "Maximal quotient rational reconstruction: an almost optimal algorithm for rational reconstruction",
Proceedings of ISSAC 2004, 243-249. D. H. Lehmer, "Euclid's algorithm for large numbers", American Mathematical Monthly
45 (1938), 227-233.
"""

from __future__ import annotations

from formalsimplex.exact.ratios import ZERO, Ratio
from formalsimplex.exact.work import WorkMeter, product_work

MARGIN_BITS = 32  # A quotient this long seldom comes by chance. When it does, the caller's exact check refuses.
LEADING_BITS = 600  # Lehmer's steps are taken on this much of each number.


def symmetric_residue(number: int, modulus: int) -> int:
    residue = number % modulus
    return residue - modulus if 2 * residue > modulus else residue


def reconstruct(residue: int, modulus: int, meter: WorkMeter) -> Ratio | None:
    """Return the fraction at the largest quotient, or None if that quotient could be chance."""
    if not residue:
        return ZERO
    best, best_bits = None, MARGIN_BITS
    larger, smaller, before, cofactor = modulus, residue, 0, 1
    while smaller and larger.bit_length() > best_bits:
        meter.spend(LEADING_BITS / 6 + 8 * product_work(modulus.bit_length(), LEADING_BITS / 2))
        a, b, c, d = _small_steps(larger, smaller)
        if b:
            larger, smaller = a * larger + b * smaller, c * larger + d * smaller
            before, cofactor = a * before + b * cofactor, c * before + d * cofactor
            continue
        whole, remainder = divmod(larger, smaller)
        if whole.bit_length() > best_bits:
            best, best_bits = (smaller, cofactor) if cofactor > 0 else (-smaller, -cofactor), whole.bit_length()
        larger, smaller, before, cofactor = smaller, remainder, cofactor, before - whole * cofactor
    return best


def _small_steps(larger: int, smaller: int) -> tuple[int, int, int, int]:
    """The matrix of the steps that the leading bits decide, up to the first large quotient.

    The bits that are cut off change a remainder by less than its cofactors. So a step is right while the remainder, and
    its distance from the one before, stay well above those.
    """
    shift = max(larger.bit_length() - LEADING_BITS, 0)
    x, y, a, b, c, d = int(larger >> shift), int(smaller >> shift), 1, 0, 0, 1
    floor = 1 << (LEADING_BITS // 2 + 2) if shift else 0
    while y:
        whole, remainder = divmod(x, y)
        if whole >> MARGIN_BITS or remainder < floor or y - remainder < floor:
            break
        x, y, a, b, c, d = y, remainder, c, d, a - whole * c, b - whole * d
    return a, b, c, d
