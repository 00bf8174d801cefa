"""Numbers as people and spreadsheets write them, with either decimal mark and with marks between the thousands."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from formalsimplex.io.errors import number_fault, quoted

CURRENCY_SIGNS = "$\u20ac\u00a3\u00a5\u20b9\u20bd\u20a9\u20b1\u20a6"
LONGEST_NUMBER = 1100  # Characters, as in the other formats.
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_NUMBER = r"(?:[1-9]\d{0,2}(?:[%(other)s '\u2019]\d{2,3}(?=\D\d{3}))*[%(other)s '\u2019]\d{3}|\d*)(?:[%(mark)s]\d*)?"
_WITH_MARK = {
    mark: re.compile(r"(?=\D?\d)" + _NUMBER % {"mark": mark, "other": other} + r"(?:[eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}


def decimal_mark(numbers: Iterable[str]) -> str | None:
    """The mark of the first number that can be read with only one of the two."""
    for number in numbers:
        fitting = [mark for mark, form in _WITH_MARK.items() if form.fullmatch(number[:LONGEST_NUMBER])]
        if len(fitting) == 1:
            return fitting[0]
    return None


def reads_two_ways(number: str) -> bool:
    return bool(_TWO_WAYS.fullmatch(number))


def two_ways_fault(number: str) -> str:
    whole, rest = re.split(r"[.,]", number)
    decimal = f"{whole}.{rest}".rstrip("0").removesuffix(".") if rest.endswith("0") else f"{whole}.{rest}0"
    return f"{quoted(number)} may have a decimal mark or one between the thousands: write {decimal} or {whole}{rest}"


def exact_value(number: str, mark: str) -> Fraction:
    """The value of an unsigned number with this decimal mark. Raises ValueError with the cause."""
    if len(number) > LONGEST_NUMBER:
        raise ValueError(f"a number may have at most {LONGEST_NUMBER} characters")
    if not _WITH_MARK[mark].fullmatch(number):
        is_mixed = mark == "," and _WITH_MARK["."].fullmatch(number)
        raise ValueError(f"{quoted(number)} has a decimal point, others a comma" if is_mixed else number_fault(number))
    plain = re.sub(rf"[^\deE+\-{mark}]", "", number).replace(",", ".")
    if not Decimal(plain.lower().partition("e")[0]):
        return Fraction()
    if not 0 < float(plain) < math.inf:  # Its fraction may be too long to make.
        raise ValueError(f"{quoted(number)} is too {'large' if float(plain) else 'small'} for a float: rescale it")
    return Fraction(Decimal(plain))
