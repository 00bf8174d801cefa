"""What a point's file lists, before its names are matched to a model."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formalsimplex.io.errors import quoted
from formalsimplex.io.parsing.typed_numbers import decimal_mark, exact_value, reads_two_ways, two_ways_fault
from formalsimplex.io.text import Text

CUT_SHORT = "the file ends too soon, and may be cut short"


class Entry(NamedTuple):
    """A name, its number as it is written, and the position of its line, or -1."""

    name: str
    word: str
    position: int


class Listing(NamedTuple):
    """`values` are the columns', and `duals` the rows'. `objective` is what the file says of the point."""

    values: list[Entry]
    duals: list[Entry] | None = None
    objective: str = ""
    digits: int | None = None  # The significant digits to which the file's writer rounds, if that loses any.
    omits_zeros: bool = False
    decimal_mark: str = ""  # What the layout suggests, for numbers that do not tell.


def lines_of(text: Text) -> Iterator[tuple[int, str]]:
    """The position and the text of each line that is not blank."""
    return ((found.start(), found[0].decode().rstrip()) for found in re.finditer(rb"[^\s][^\n]*+", text.data))


def numbers_of(entries: Sequence[Entry], text: Text, suggested_mark: str = "") -> list[float]:
    """The entries' numbers. All have the same decimal mark."""
    has_commas = any("," in entry.word for entry in entries)
    parts = (part.lstrip("+-") for entry in entries for part in entry.word.split("/"))
    mark = (decimal_mark(parts) or suggested_mark) if has_commas else None
    numbers = []
    for name, word, position in entries:
        try:
            numbers.append(_number(word, mark))
        except ValueError as error:
            cause = str(error) if "," in word else f"{quoted(word)} is not a finite number"
            raise text.error(position, f"the value of {quoted(name)} cannot be read: {cause}") from None
    return numbers


def _number(word: str, mark: str | None) -> float:
    above, slash, below = word.replace("\u2212", "-").partition("/")
    divisor = _decimal(below, mark) if slash else 1.0
    if not divisor or not math.isfinite(value := _decimal(above, mark) / divisor):
        raise ValueError(f"{quoted(word)} is not a finite number")
    return value


def _decimal(word: str, mark: str | None) -> float:
    """`mark` is None in a file with no commas, and empty if its numbers leave their meaning open."""
    if mark is None:
        return float(word)
    size = word.removeprefix("+").removeprefix("-")
    if not mark and reads_two_ways(size):
        raise ValueError(two_ways_fault(size))
    return float(exact_value(size, mark or ".")) * (-1 if "-" in word[:1] else 1)
