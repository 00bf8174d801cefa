"""The exact values behind a file's floats, and sums that are rounded only once.

In floats 0.1 + 0.2 - 0.3 is not 0. Added as the decimals that they are, the model's floats are each the nearest to
what the file means, and a coefficient is zero in floats just when it is zero in fractions.
"""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.given_numbers import ExactEntries, shortest_decimal
from formalsimplex.base.lazy import decimal, fractions
from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.text import Text

NUMERAL = rb"(?:\d+\.?\d*|\.\d+)(?:[%s][+-]?\d+)?"
FRACTION = re.compile(rb"(\( *)?(%s)[ \t]*/[ \t]*(%s)(?(1) *\))" % (NUMERAL % b"eE", NUMERAL % b"eE"))
ALL_OF_A_NUMBER = re.compile(rb"[( ]*[0-9.eEdD+-]*(?:[ \t]*/[ \t]*[0-9.eE+-]*)?")  # And perhaps a little more.
SHORT_NUMERAL = 15
EXACT_WHOLE = 1e15  # Floats hold every whole number up to here, so such sums are not rounded.


def fraction_of(found: re.Match[bytes]) -> fractions.Fraction:
    """The value of a match of FRACTION."""
    above, below = (
        fractions.Fraction(decimal.Decimal(numeral.decode())) if float(numeral) else fractions.Fraction()
        for numeral in found.group(2, 3)
    )
    return above / below


def rounded(text: Text, number: fractions.Fraction, position: int) -> float:
    try:
        value = float(number)
    except OverflowError:
        raise text.error(position, "these numbers come to more than a float can hold: rescale them") from None
    if number and not value:
        raise text.error(position, "these numbers come to less than a float can hold: rescale them")
    return value


class Numerals:
    """A text's numerals by position, and the numbers worked out from them."""

    def __init__(self, text: Text, *, fortran_exponents: bool = False) -> None:
        self.text = text
        self.worked_out: list[fractions.Fraction] = []
        self._positions: list[int] = []
        self._has_fractions = not fortran_exponents  # In MPS a slash after a number starts a name.
        self._pattern = re.compile(NUMERAL % (b"eEdD" if fortran_exponents else b"eE"))

    def position(self, source: int) -> int:
        return int(source) if source >= 0 else self._positions[~source]

    def exact(self, value: float, source: int) -> fractions.Fraction:
        """The finite `value` as it was written."""
        if source < 0:
            size = abs(self.worked_out[~source])
        elif self._has_fractions and (quotient := FRACTION.match(self.text.data, source)):
            size = fraction_of(quotient) if value else fractions.Fraction()
        else:
            found = self._pattern.match(self.text.data, source)
            numeral = found[0].lower().replace(b"d", b"e").decode() if found else "nan"
            is_written = value and float(numeral) == abs(value)
            size = fractions.Fraction(decimal.Decimal(numeral) if is_written else abs(value))
        return -size if value < 0 else size

    def beyond_floats(self, positions: NDArray[Any], values: Reals, sources: NDArray[np.intp]) -> ExactEntries:
        """Return, by position, the numbers that are not the shortest decimals of their floats."""
        found, data, match = {}, self.text.data, ALL_OF_A_NUMBER.match
        known: dict[tuple[float, Any], fractions.Fraction | None] = {}  # Most numerals come many times.
        at = np.flatnonzero(np.isfinite(values) & ~self._is_short(sources))
        for position, value, source in zip(*(each[at].tolist() for each in (positions, values, sources)), strict=True):
            key = value, spelt[0] if source >= 0 and (spelt := match(data, source)) else source
            if key not in known:
                exact = None if key[1] == repr(abs(value)).encode() else self.exact(value, source)
                known[key] = exact if exact and exact.as_integer_ratio() != shortest_decimal(value) else None
            if (number := known[key]) is not None:
                found[position] = number
        return found

    def _is_short(self, sources: NDArray[np.intp]) -> NDArray[np.bool_]:
        """Whether each is a numeral of at most 15 digits with no exponent, which its float gives back."""
        data, is_short = np.frombuffer(self.text.data, np.uint8), np.zeros(len(sources), bool)
        unsure = np.flatnonzero((sources >= 0) & (not (self._has_fractions and b"/" in self.text.data)))
        for length in range(SHORT_NUMERAL + 1):
            letters = data.take(sources[unsure] + length, mode="clip")
            is_short[unsure[letters <= ord(" ")]] = length > 0
            unsure = unsure[(letters >= ord("0")) & (letters <= ord("9")) | (letters == ord("."))]
        return is_short

    def keep(self, number: fractions.Fraction, position: int) -> tuple[float, int]:
        """Store a number that was worked out from the text at `position`, and return its float and its source."""
        value = rounded(self.text, number, position)
        self.worked_out.append(number)
        self._positions.append(position)
        return value, ~(len(self.worked_out) - 1)

    def add_up(self, given: Entries, has_long_numerals: bool) -> Entries:
        """Add up exactly the entries that share a place, and return the sums in order of place."""
        entries, repeats = given.by_place()
        if not repeats.any():
            return entries
        starts = np.flatnonzero(~repeats)
        ends = np.append(starts[1:], entries.size)
        sums = entries.take(starts)
        several = ends - starts > 1
        if not has_long_numerals:  # Then a whole float is its numeral exactly, and floats add small ones exactly.
            sizes = np.where(np.trunc(entries.value) == entries.value, np.abs(entries.value), np.inf)
            whole = np.add.reduceat(sizes, starts) < EXACT_WHOLE
            sums.value[whole] = np.add.reduceat(np.where(np.isinf(sizes), 0, entries.value), starts)[whole]
            several &= ~whole
        for k in np.flatnonzero(several).tolist():
            terms = slice(starts[k], ends[k])
            sums.value[k], sums.source[k] = self.total(entries.value[terms].tolist(), entries.source[terms].tolist())
        return sums

    def total(self, values: list[float], sources: list[int]) -> tuple[float, int]:
        """The value and the source of a sum."""
        infinite = [(value, source) for value, source in zip(values, sources, strict=True) if math.isinf(value)]
        position = self.position(sources[-1])
        if len({value for value, _ in infinite}) > 1:
            raise self.text.error(position, "infinity minus infinity has no value: give a finite number")
        if infinite:
            return infinite[0]
        first, *rest = map(self.exact, values, sources)
        return self.keep(sum(rest, first), position)
