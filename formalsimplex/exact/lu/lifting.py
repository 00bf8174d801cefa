"""Solve with a large block of integers by p-adic lifting.

Elimination in fractions makes every entry of L and U as long as the answer. Here B is factorised once, modulo a prime
p, and the solution is found one digit in base p at a time: the digit is d = inverse(B) r modulo p, and the next
right-hand side is (r - B d) / p. From enough digits the fractions can be reconstructed. We try that at intervals, so
the work follows the length of the answer and not a bound on it, and we accept only what satisfies B x = b exactly.

J. D. Dixon, "Exact solution of linear equations using p-adic expansions", Numerische Mathematik 40 (1982), 137-141.
W. Cook and D. E. Steffy, "Solving very sparse rational systems of equations", ACM Transactions on Mathematical Software
37 (2011), article 39.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple, TypeAlias

from formalsimplex.exact.integers import library
from formalsimplex.exact.lu.blocks import SingularBasis
from formalsimplex.exact.lu.modular_lu import eliminate, prime
from formalsimplex.exact.lu.reconstruction import MARGIN_BITS, reconstruct, symmetric_residue
from formalsimplex.exact.ratios import Line
from formalsimplex.exact.work import WorkMeter, product_work

PRIME_BITS = 240  # A longer prime needs fewer digits, but each costs more than in proportion.
GROWTH = 1.25  # Of the digits, from one try at reconstruction to the next.

Packed: TypeAlias = tuple[list[int], list[int]]  # A line's positions and its entries.


class _System(NamedTuple):
    """B or its transpose by rows, and its two triangular factors by rows, each in the order of its substitution."""

    rows: list[Packed]
    forward: list[tuple[int, int, Packed]]  # The equation, a factor and the row.
    backward: list[tuple[int, int, int, Packed]]  # The equation, the unknown, a factor and the row.


class LiftingSolver:
    def __init__(self, rows: Sequence[Line], attempt: int, meter: WorkMeter) -> None:
        self._meter, self._prime = meter, library().integer(prime(PRIME_BITS, attempt))
        columns = _transposed(enumerate(rows), len(rows))
        pivots = eliminate(dict(enumerate(columns)), self._prime, meter)
        if len(pivots) < len(rows):
            raise SingularBasis
        lower = _transposed(((pivot.row, pivot.multiples) for pivot in pivots), len(rows))
        upper = _transposed(((pivot.column, pivot.rest) for pivot in pivots), len(rows))
        plain = _System(
            list(map(_packed, rows)),
            [(pivot.row, 1, _packed(lower[pivot.row])) for pivot in pivots],
            [(pivot.row, pivot.column, pivot.inverse, _packed(pivot.rest)) for pivot in reversed(pivots)],
        )
        transposed = _System(
            list(map(_packed, columns)),
            [(pivot.column, pivot.inverse, _packed(upper[pivot.column])) for pivot in pivots],
            [(pivot.column, pivot.row, 1, _packed(pivot.multiples)) for pivot in reversed(pivots)],
        )
        self._systems = plain, transposed
        self._entries, self._entry_bits = sum(map(len, rows)), max(a.bit_length() for r in rows for a in r.values())
        self._digit_work = 5 * len(rows) + self._entries * product_work(PRIME_BITS, self._entry_bits)
        self._digit_work += sum(map(len, lower + upper)) * product_work(PRIME_BITS, PRIME_BITS)
        # Solutions share most of their denominator, the determinant. With it known, half the digits suffice.
        self._denominator = 1

    def solve(self, right: list[int], transposed: bool) -> tuple[list[int], int]:
        """The solution's numerators, and their one denominator."""
        system, residual, base = self._systems[transposed], right, self._prime
        digits: list[list[int]] = []
        # A weighted sum of the unknowns has nearly their common denominator, and tells cheaply when the digits suffice.
        weights, probe, modulus = [1 + k * k % 1009 for k in range(len(right))], 0, 1
        next_try = 1 + self._denominator.bit_length() // PRIME_BITS
        while True:
            longest = max(entry.bit_length() for entry in residual)
            self._meter.spend(self._digit_work + 2 * len(right) * product_work(longest, PRIME_BITS))
            digits.append(self._digit(system, residual))
            residual = [(a - b) // base for a, b in zip(residual, _times(system.rows, digits[-1]), strict=True)]
            probe, modulus = probe + modulus * sum(map(mul, weights, digits[-1])), modulus * base
            if len(digits) >= next_try:
                found = self._reconstructed(digits, probe, modulus)
                if found is not None and self._satisfies(system, right, *found):
                    self._denominator = found[1]
                    return found
                next_try = int(len(digits) * GROWTH) + 1

    def _digit(self, system: _System, right: list[int]) -> list[int]:
        base, halfway, digit = self._prime, list(right), [0] * len(right)
        known = halfway.__getitem__
        for equation, factor, (positions, entries) in system.forward:
            halfway[equation] = (right[equation] - sum(map(mul, entries, map(known, positions)))) * factor % base
        known = digit.__getitem__
        for equation, unknown, factor, (positions, entries) in system.backward:
            digit[unknown] = (halfway[equation] - sum(map(mul, entries, map(known, positions)))) * factor % base
        return digit

    def _reconstructed(self, digits: list[list[int]], probe: int, modulus: int) -> tuple[list[int], int] | None:
        found = reconstruct(probe * self._denominator % modulus, modulus, self._meter)
        if found is None:
            return None
        # Times their denominator the unknowns are integers, which the lower digits alone determine.
        needed = max((found[0].bit_length() + 3 * MARGIN_BITS) // PRIME_BITS + 1, len(digits) // 2)
        modulus, denominator = self._prime ** len(digits[:needed]), self._denominator * found[1]
        numerators: list[int] = []
        for residue in self._assembled(digits[:needed]):
            self._meter.spend(2 * product_work(modulus.bit_length(), denominator.bit_length()))
            numerator = symmetric_residue(residue * denominator, modulus)
            if numerator.bit_length() + MARGIN_BITS > modulus.bit_length():  # A factor cancelled in the probe.
                if (found := reconstruct(numerator % modulus, modulus, self._meter)) is None:
                    return None
                numerator, denominator = found[0], denominator * found[1]
                numerators = [earlier * found[1] for earlier in numerators]
            numerators.append(numerator)
        return numerators, denominator

    def _assembled(self, digits: list[list[int]]) -> list[int]:
        """The numbers that have these digits. Joining halves keeps the products few and balanced."""
        if len(digits) == 1:
            return digits[0]
        half = len(digits) // 2
        low, high, shift = self._assembled(digits[:half]), self._assembled(digits[half:]), self._prime**half
        self._meter.spend(len(low) * product_work(shift.bit_length(), shift.bit_length()))
        return [a + b * shift for a, b in zip(low, high, strict=True)]

    def _satisfies(self, system: _System, right: list[int], numerators: list[int], denominator: int) -> bool:
        self._meter.spend(self._entries * product_work(max(a.bit_length() for a in numerators), self._entry_bits))
        return _times(system.rows, numerators) == [entry * denominator for entry in right]


def _times(rows: list[Packed], vector: list[int]) -> list[int]:
    known = vector.__getitem__
    return [sum(map(mul, entries, map(known, positions))) for positions, entries in rows]


def _packed(line: Line) -> Packed:
    return list(line), list(line.values())


def _transposed(lines: Iterable[tuple[int, Line]], size: int) -> list[Line]:
    across: list[Line] = [{} for _ in range(size)]
    for key, line in lines:
        for position, entry in line.items():
            across[position][key] = entry
    return across
