"""The cells of a table, and what each can be: a number, a relation or words."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, islice
from math import inf
from typing import NamedTuple

from formalsimplex.io.errors import number_fault
from formalsimplex.io.lp_text.keywords import PASTED_SIGNS
from formalsimplex.io.parsing.builder import Limit
from formalsimplex.io.parsing.typed_numbers import (
    CURRENCY_SIGNS,
    decimal_mark,
    exact_value,
    reads_two_ways,
    two_ways_fault,
)
from formalsimplex.io.text import Text

SEPARATORS = "\t;,"
SAMPLE_LINES = 200
RELATIONS = {"<=": "<", "=<": "<", "<": "<", ">=": ">", "=>": ">", ">": ">", "=": "=", "==": "="}
_PLAIN = str.maketrans({**PASTED_SIGNS, **dict.fromkeys(CURRENCY_SIGNS, "")})
_DIGITS = r"[.,]?\d[\d.,'\u2019 ]*+(?:[eE][+-]?\d++)?"
_NUMBER = re.compile(rf"(?P<sign>[+(-]?) *+(?P<above>{_DIGITS})(?:/ *+(?P<below>{_DIGITS}))?(?P<percent>%?) *+\)?")
_INFINITY = re.compile(r"(?i)([+-]?) *+inf(?:inity)?")
_RELATION_AND_LIMIT = re.compile(r"([<>]=?+|=[<>]) *+(\S.*)")
_ALGEBRA = re.compile(r"[^\W\d]\d*+\)? *+[<>=+]=? *+-?[\w.]")


class Row(NamedTuple):
    """`cells` holds those that are not empty, by column."""

    cells: dict[int, str]
    position: int


def plain(cell: str) -> str:
    return cell.translate(_PLAIN).strip()


def relation_of(cell: str) -> str:
    return RELATIONS.get(plain(cell), "")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(plain(cell)) or _INFINITY.fullmatch(plain(cell)))


def separator_of(text: Text) -> str | None:
    """The one that gives most rows of numbers. A text with none, or with algebra, is no table."""
    lines = [line.decode(errors="replace") for line in text.data.split(b"\n", SAMPLE_LINES)[:SAMPLE_LINES]]
    scores = {separator: _score(lines, separator) for separator in SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _score(lines: list[str], separator: str) -> int:
    score = 0
    for line in lines:
        cells = [cell.strip('" ') for cell in re.findall(rf'"[^"]*+"|[^{separator}]++', line) if cell.strip('" ')]
        if any(_ALGEBRA.search(plain(cell)) for cell in cells[:2]) and not any(map(relation_of, cells)):
            score -= 1
        elif separator != "\t" and cells[1:] and any(map(relation_of, cells)):  # Tabs may only align a typed row.
            score += 1
        elif all(is_number(cell) or relation_of(cell) or _RELATION_AND_LIMIT.match(plain(cell)) for cell in cells[1:]):
            score += sum(map(is_number, cells)) > 1 or (len(cells) > 2 and is_number(cells[1]))
    return max(score, 0)


def rows_of(text: Text, separator: str) -> Iterator[Row]:
    """Yield the table's rows that are not empty. A cell such as `<= 14` becomes two."""
    lines = text.data.splitlines(keepends=True)
    starts = [0, *accumulate(map(len, lines))]
    reader, line = csv.reader((each.decode() for each in lines), delimiter=separator, skipinitialspace=True), 0
    try:
        for record in reader:
            cells = {k: words for k, cell in enumerate(record) if (words := _unescaped(cell))}
            if cells and (found := _RELATION_AND_LIMIT.fullmatch(plain(cells[last := max(cells)]))):
                cells |= {last: found[1], last + 1: found[2]}
            if cells:
                yield Row(cells, starts[line])
            line = reader.line_num
    except csv.Error as problem:
        raise text.error(starts[line], f"this row cannot be parted into cells: {problem}") from None


def _unescaped(cell: str) -> str:
    """The cell without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    words = " ".join(cell.split())
    return words[1:] if words.startswith(("'=", "'+", "'-", "'@", "'<", "'>")) else words


class Numbers:
    """Reads the numbers of one table, all with the same decimal mark."""

    def __init__(self, text: Text, rows: list[Row], separator: str) -> None:
        self._text = text
        found = (_NUMBER.fullmatch(plain(cell)) for row in rows for cell in islice(row.cells.values(), 1, None))
        self._mark = decimal_mark(each["above"].strip() for each in found if each) or ("." if separator == "," else "")

    def limit(self, cell: str, row: Row) -> Limit:
        if found := _INFINITY.fullmatch(plain(cell)):
            return -inf if found[1] == "-" else inf
        return self.finite(cell, row)

    def finite(self, cell: str, row: Row) -> Fraction:
        """Parse a cell as a finite number. As in accounts, a dash is 0 and parentheses are a minus."""
        words = plain(cell)
        if words == "-":
            return Fraction()
        found = _NUMBER.fullmatch(words)
        try:
            if not found or (found["sign"] == "(") != words.endswith(")"):
                raise ValueError(number_fault(cell))
            size = self._value(found["above"]) / self._value(found["below"] or "1") / (100 if found["percent"] else 1)
        except ZeroDivisionError:
            raise self._text.error(row.position, "a division by 0 has no finite value") from None
        except ValueError as problem:
            raise self._text.error(row.position, str(problem)) from None
        return -size if found["sign"] in ("-", "(") else size

    def _value(self, number: str) -> Fraction:
        number = number.strip()
        if not self._mark and reads_two_ways(number):
            raise ValueError(two_ways_fault(number))
        return exact_value(number, self._mark or ".")
