"""The columns' bounds in lp_solve's format, where `2 x <= 8;` is one, and of several the tightest holds."""

from __future__ import annotations

import math

from formalsimplex.io.errors import INFINITE_COEFFICIENT
from formalsimplex.io.parsing.entries import BOUND, Entries
from formalsimplex.io.parsing.numerals import Numerals
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.model.model import INFINITE_BOUND

LOWER, UPPER = 1, -1  # As the relations `>=` and `<=`.
Sourced = tuple[float, int]  # A value, and where it was written.


class ColumnBounds:
    def __init__(self, numerals: Numerals) -> None:
        self._numerals, self._text = numerals, numerals.text
        self._sides: dict[int, dict[int, Sourced]] = {LOWER: {}, UPPER: {}}

    def limit(self, term: tuple[int, float, int], relation: int, constants: list[Sourced]) -> None:
        """Record the bound `term relation sum(constants)`. The term is a column with its coefficient and source."""
        column, coefficient, source = term
        is_plain = coefficient == 1.0 and len(constants) == 1 and abs(constants[0][0]) < INFINITE_BOUND
        bound = constants[0] if is_plain else self._quotient(constants, coefficient, source)
        for side in (relation if coefficient > 0 else -relation,) if relation else (LOWER, UPPER):
            before = self._sides[side].get(column)
            if before is None or side * bound[0] >= side * before[0]:
                self._sides[side][column] = bound
            else:
                self._text.warn(source, "an earlier bound is tighter, so lp_solve's rules ignore this one")

    def _quotient(self, constants: list[Sourced], coefficient: float, at: int) -> Sourced:
        if math.isinf(coefficient):
            raise self._text.error(at, INFINITE_COEFFICIENT)
        values = [math.inf * value if abs(value) >= INFINITE_BOUND else value for value, _ in constants]
        sources = [source for _, source in constants]
        value, source = self._numerals.total(values, sources) if len(values) > 1 else (values[0], sources[0])
        if math.isinf(value) or abs(coefficient) == 1.0:
            return value / coefficient, source
        return self._numerals.keep(self._numerals.exact(value, source) / self._numerals.exact(coefficient, at), at)

    def make_binary(self, column: int, at: int) -> None:
        self._sides[LOWER][column], self._sides[UPPER][column] = (0.0, at), (1.0, at)

    def make_free(self, column: int, at: int) -> None:
        if column in self._sides[LOWER] or column in self._sides[UPPER]:
            raise self._text.error(at, "this variable is declared free, but has a bound: remove one of the two")
        self._sides[LOWER][column] = -math.inf, at

    def entries(self, side: int) -> Entries:
        ledger = Ledger()
        for column, (value, source) in self._sides[side].items():
            ledger.add(BOUND, column, value, source)
        return ledger.entries()
