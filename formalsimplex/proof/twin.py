"""The *twin* of a certificate: the vector beside it whose sums cancel exactly, where the floats' only nearly do.

A Farkas vector must give a free column the weight 0, and floats cannot tell 0 from 1e-17. So the sums that should
vanish are taken as linear equations in the vector's entries, with the model's decimals as coefficients, and solved
with over a hundred digits. The entries that they leave free keep their values. If the cancellation was only apparent,
the equations force the entries to zero, and no certificate is left.
"""

from __future__ import annotations

import heapq
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from functools import cache

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.tolerances import TWIN_DIGITS, TWIN_PIVOT_SHARE, TWIN_ZERO

Equation = dict[int, Decimal]  # The term of each entry, at its given value. The unknown is that entry's factor.
_ABSENT, _ONE = Decimal(0), Decimal(1)
_ZERO, _PIVOT_SHARE = Decimal(repr(TWIN_ZERO)), Decimal(repr(TWIN_PIVOT_SHARE))


def twin_of(vector: Reals, sums: Ints, entries: Ints, coefficients: Reals, max_operations: int) -> Reals | None:
    """Sum `sums[k]` has the term `coefficients[k] * vector[entries[k]]`. None if it takes too many operations."""
    decimal, given = cache(lambda number: Decimal(repr(number))), vector.tolist()
    with localcontext(Context(TWIN_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        equations: dict[int, Equation] = {}
        for number, entry, coefficient in zip(sums.tolist(), entries.tolist(), coefficients.tolist(), strict=True):
            equations.setdefault(number, {})[entry] = decimal(coefficient) * decimal(given[entry])
        if (pivots := _Elimination(equations).run(max_operations)) is None:
            return None
        twin = vector.copy()
        for entry, factor in _factors(pivots).items():
            twin[entry] = float(factor * decimal(given[entry]))
    return twin


class _Elimination:
    """Gaussian elimination. An entry that one equation alone holds goes first, and otherwise the shortest equation."""

    def __init__(self, equations: dict[int, Equation]) -> None:
        self._equations = equations
        self._holders: dict[int, set[int]] = {}
        for number, equation in equations.items():
            for entry in equation:
                self._holders.setdefault(entry, set()).add(number)
        self._queue = [(self._priority(number), number) for number in equations]
        heapq.heapify(self._queue)

    def run(self, max_operations: int) -> list[tuple[int, Equation]] | None:
        """Each pivot's entry, with the equation that gives it from later ones."""
        pivots = []
        while self._queue:
            priority, number = heapq.heappop(self._queue)
            if not self._equations.get(number) or 0 < priority != len(self._equations[number]):
                continue
            equation = self._take(number)
            entry = self._pivot_in(equation)
            operations = len(equation) * len(self._holders[entry])
            max_operations -= operations
            # The operations shrink from here on at best as they do in a dense block.
            if operations * min(len(equation), len(self._holders[entry])) > 3 * max_operations:
                return None
            for other in list(self._holders[entry]):
                self._subtract(other, equation, entry)
            pivots.append((entry, equation))
        return pivots

    def _priority(self, number: int) -> int:
        equation = self._equations[number]
        return len(equation) if all(len(self._holders[entry]) > 1 for entry in equation) else 0

    def _take(self, number: int) -> Equation:
        equation = self._equations.pop(number)
        for entry in equation:
            holders = self._holders[entry]
            holders.discard(number)
            if len(holders) == 1:
                heapq.heappush(self._queue, (0, min(holders)))
        return equation

    def _pivot_in(self, equation: Equation) -> int:
        least = _PIVOT_SHARE * max(term.copy_abs() for term in equation.values())
        return min((len(self._holders[entry]), entry) for entry, term in equation.items() if abs(term) >= least)[1]

    def _subtract(self, number: int, pivot_equation: Equation, pivot: int) -> None:
        equation = self._equations[number]
        ratio = equation[pivot] / pivot_equation[pivot]
        for entry, term in pivot_equation.items():
            old = equation.get(entry, _ABSENT)
            if abs(new := old - ratio * term) > _ZERO * abs(old):
                equation[entry] = new
                self._holders[entry].add(number)
            else:
                del equation[entry]
                self._holders[entry].discard(number)
        heapq.heappush(self._queue, (len(equation), number))


def _factors(pivots: list[tuple[int, Equation]]) -> dict[int, Decimal]:
    """By back substitution. An entry that is no pivot has the factor 1."""
    factors: dict[int, Decimal] = {}
    for pivot, equation in reversed(pivots):
        terms = [term * factors.get(entry, _ONE) for entry, term in equation.items() if entry != pivot]
        total = sum(terms, Decimal())
        factors[pivot] = -total / equation[pivot] if abs(total) > _ZERO * sum(map(abs, terms)) else Decimal()
    return factors
