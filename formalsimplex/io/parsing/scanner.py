"""What the scanners of all formats share: a text as bytes, and its decimal numerals as correctly rounded floats.

A whole number of at most 15 digits is a float, and so is a power of ten up to 10^22. Their product or quotient is
rounded once, and so correctly (Clinger's fast path). Python's own `float` takes the few other numerals.
"""

from __future__ import annotations

from math import inf

import numpy as np

from formalsimplex.io.parsing.numerals import FRACTION, fraction_of, rounded
from formalsimplex.io.text import Text

EXACT_DIGITS = 15
EXACT_POWER = 22
LONGEST_NUMERAL = 1100  # Room for any float written out in full. Exact arithmetic on longer ones is not linear.


class Scanner:
    """`has_long_numerals` tells whether some numeral may hold more than its float gives back."""

    def __init__(self, text: Text, fortran_exponents: bool) -> None:
        self.text = text
        self.data = text.data
        self.size = len(text.data)
        self.fortran_exponents = fortran_exponents
        self.number = 0.0
        self.has_long_numerals = False
        self._powers = np.array([float(f"1e{power}") for power in range(EXACT_POWER + 1)])

    def is_digit(self, position: int) -> bool:
        return ord("0") <= self.data[position] <= ord("9")

    def is_blank(self, position: int) -> bool:
        """Blank within a line."""
        return self.data[position] in b" \t"

    def line_end(self, position: int) -> int:
        while self.data[position] != ord("\n"):
            position += 1
        return position

    def spells(self, start: int, end: int, word: bytes) -> bool:
        """Whether these bytes are `word`, which is in lower case, in any case."""
        if end - start != len(word):
            return False
        for letter in word:
            byte = self.data[start]
            if (byte + ord("a") - ord("A") if ord("A") <= byte <= ord("Z") else byte) != letter:
                return False
            start += 1
        return True

    def scan_numeral(self, start: int) -> int:
        """Put the unsigned numeral at `start` in `number`, and return its end, which is `start` if there is none."""
        position, point, digits, mantissa = start, -1, 0, 0.0
        while True:
            if self.is_digit(position):
                mantissa = 10.0 * mantissa + (self.data[position] - ord("0"))
                digits += 1 if mantissa > 0.0 else 0
            elif self.data[position] == ord(".") and point < 0:
                point = position
            else:
                break
            position += 1
        if position - start == (1 if point >= 0 else 0):
            return start
        end = self._exponent_end(position)
        power = self._exponent(position, end) - (position - point - 1 if point >= 0 else 0)
        if digits > EXACT_DIGITS or not -EXACT_POWER <= power <= EXACT_POWER or end - start > LONGEST_NUMERAL:
            self.number = self._long_numeral(start, end)
        else:
            self.number = mantissa * self._powers[power] if power >= 0 else mantissa / self._powers[-power]
        return end

    def scan_fraction(self, start: int) -> int:
        """As `scan_numeral`, but `1/3` and `(1/3)` are numbers too."""
        is_enclosed = self.data[start] == ord("(")
        end = start if is_enclosed else self.scan_numeral(start)
        position = end
        while self.is_blank(position):
            position += 1
        if not (is_enclosed or (end > start and self.data[position] == ord("/"))):
            return end
        return self._fraction(start, end)

    def _fraction(self, start: int, otherwise: int) -> int:
        found = FRACTION.match(self.text.data, start)
        if found is None:
            return otherwise
        for part in (2, 3):  # Refuse what is too long or too small to be worked out.
            self.scan_numeral(found.start(part))
            if self.number == inf or (part == 3 and self.number == 0.0):
                raise self.text.error(start, f"{self.text.quote(start, found.end())} has no finite value")
        self.number, self.has_long_numerals = rounded(self.text, fraction_of(found), start), True
        return found.end()

    def _exponent_end(self, start: int) -> int:
        if not (self.data[start] in b"eE" or (self.fortran_exponents and self.data[start] in b"dD")):
            return start
        position = start + (2 if self.data[start + 1] in b"+-" else 1)
        if not self.is_digit(position):
            return start
        while self.is_digit(position):
            position += 1
        return position

    def _exponent(self, start: int, end: int) -> int:
        """Capped where no numeral's digits can bring it back within the fast path."""
        exponent = 0
        for position in range(start, end):
            if self.is_digit(position):
                exponent = min(10 * exponent + self.data[position] - ord("0"), 2 * LONGEST_NUMERAL)
        return -exponent if end > start and self.data[start + 1] == ord("-") else exponent

    def _long_numeral(self, start: int, end: int) -> float:
        if end - start > LONGEST_NUMERAL:
            raise self.text.error(start, f"a number may have at most {LONGEST_NUMERAL} characters")
        self.has_long_numerals = True
        numeral = self.text.data[start:end].lower().replace(b"d", b"e")
        value = float(numeral)
        if value == 0.0 and numeral.partition(b"e")[0].strip(b"0."):
            raise self.text.error(start, f"{self.text.quote(start, end)} is too small for a float: write 0, or rescale")
        return value
