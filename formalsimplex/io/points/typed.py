"""A point as a table with a heading, or as lines of a name and a value. Gurobi and SCIP write the latter too."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from itertools import accumulate

from formalsimplex.io.points.listing import Entry, Listing, lines_of
from formalsimplex.io.text import Text

SEPARATORS = ",;\t|"
NAME_FIELDS = ("name", "variable", "column")
LONGEST_TITLE = 50  # Lines.
OBJECTIVE = re.compile(r"(?i)(#\s*+)?(?:objective value|=obj=)\s*+[:=]?\s*+(\S++)")
SCIP_COST = re.compile(r"(?<=\s)\(obj:[^()\s]*+\)$")
ASSIGNMENT = re.compile(r"[\s,;]*+(?:and\s++)?([^\s=]++)\s*+=\s*+([^\s,;]++(?:,\d++(?![^\s,;]))?)")
NUMBER = re.compile(r"[-+\u2212]?[\d.][\d.,/eE+-]*+")
FORMS = "write each variable's name and value on a line, as in `x 2`, `x = 1/3` or `x,2`"
Pair = tuple[str, str]


def typed_listing(text: Text, is_known: Callable[[str], bool]) -> Listing:
    """`is_known` tells the names of the model's columns, which may hold any of the signs that part a line."""
    lines = [line.decode() for line in text.data.splitlines(keepends=True)]
    declared = re.match(r'(?i)"?sep=(\S)', lines[0])  # Excel's way to name the separator.
    separators = declared[1].strip('"') + SEPARATORS if declared else SEPARATORS
    for number, line in enumerate(lines[:LONGEST_TITLE]):
        for separator in separators:
            fields = [cell.strip().lower() for cell in _cells(line, separator)]
            if "value" in fields and set(NAME_FIELDS) & set(fields):
                return _table(text, lines, number + 1, separator, fields)
    return _pairs(text, separators, is_known)


def _cells(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _table(text: Text, lines: list[str], first: int, separator: str, fields: list[str]) -> Listing:
    """The records from line `first` on. With the fields `kind` and `price` they give the duals too."""
    positions = [0, *accumulate(len(line.encode()) for line in lines)]
    records, name_field = csv.reader(lines[first:], delimiter=separator), next(f for f in NAME_FIELDS if f in fields)
    values: list[Entry] = []
    duals: list[Entry] = []
    is_priced = False
    try:
        for record in records:
            if "".join(record[len(fields) :]).strip():
                raise csv.Error(f"this line has {len(record)} cells, and the heading has {len(fields)}")
            cells = dict(zip(fields, record, strict=False))
            is_row = cells.get("kind", "").strip().lower() == "row"
            is_priced = is_priced or ("kind" in cells and bool(cells.get("price", "").strip()))
            if word := cells.get("price" if is_row else "value", "").strip():
                entry = Entry(cells.get(name_field, ""), word, positions[first + records.line_num - 1])
                (duals if is_row else values).append(entry)
    except csv.Error as error:
        raise text.error(positions[first + records.line_num - 1], str(error)) from None
    return Listing(values, duals if is_priced else None, decimal_mark="," if separator == ";" else "")


def _pairs(text: Text, separators: str, is_known: Callable[[str], bool]) -> Listing:
    """Above the first value, a line that holds none is a title."""
    values: list[Entry] = []
    objective, omits_zeros, has_begun = "", False, False
    for position, line in lines_of(text):
        pairs = _pairs_in(SCIP_COST.sub("", line).rstrip(f" {separators}"), separators, is_known)
        is_ours = any(is_known(name) for name, _ in pairs)
        if not is_ours and (stated := OBJECTIVE.fullmatch(line)):
            objective, omits_zeros = stated[2], not stated[1]  # Gurobi's is in a comment, and SCIP's is not.
        elif is_ours or not line.startswith(("#", "//")):
            if has_begun and not pairs and line.strip(f' "{separators}'):
                raise text.error(position, f"this line gives no variable's value: {FORMS}")
            values += (Entry(name, word, position) for name, word in pairs)
            has_begun = has_begun or is_ours
    if not (values or objective):
        raise text.error(-1, f"this file gives no variable's value: {FORMS}")
    return Listing(values, None, objective, omits_zeros=omits_zeros)


def _pairs_in(line: str, separators: str, is_known: Callable[[str], bool]) -> list[Pair]:
    """One known name and the rest of the line, or else `x = 2, y = 3`, or else any name and a number."""
    stranger = []
    for name, word in _splits(line, separators):
        if is_known(name) and "=" not in word:
            return [(name, word)]
        if NUMBER.fullmatch(word):
            stranger.append((name, word))
    pairs, end = [], 0
    while found := ASSIGNMENT.match(line, end):
        pairs.append((found[1], found[2]))
        end = found.end()
    is_whole = end == len(line) and any(is_known(name) or NUMBER.fullmatch(word) for name, word in pairs)
    return pairs if is_whole else stranger[-1:]


def _splits(line: str, separators: str) -> Iterator[Pair]:
    """The ways to part a line into a name and a value."""
    if len(words := line.rsplit(maxsplit=1)) == 2:
        yield words[0], words[1]
    for sign in "=:":
        name, _, word = line.rpartition(sign)
        if name:
            yield name.strip(), word.strip()
    for separator in filter(line.__contains__, separators):
        if len(cells := [cell.strip() for cell in _cells(line, separator) if cell.strip()]) == 2:
            yield cells[0], cells[1]
