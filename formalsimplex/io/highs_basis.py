"""HiGHS's basis file, which also ends its solution file.

After `Valid`, the lines `# Columns N` and `# Rows N` each open a list of statuses. In version 1 a list is one line of
numbers, and in version 2 each number has a line, after its name.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.io.errors import quoted
from formalsimplex.io.points.listing import CUT_SHORT, lines_of
from formalsimplex.io.text import Text
from formalsimplex.model.basis import Basis, Listing

HEADING = rb"(?m)^HiGHS(?:_basis_file)? v(?=\d)"
STATUSES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": AT_ZERO, "4": AT_LOWER}  # 4 is nonbasic, at either bound.
Lines = Iterator[tuple[int, str]]


def parse_basis(text: Text, version_at: int) -> Basis:
    version, lines = text.word(version_at, version_at + 1), (each for each in lines_of(text) if each[0] > version_at)
    if version not in "12":
        raise text.error(version_at, "only versions 1 and 2 of HiGHS's basis file are known")
    position, line = _next(text, lines)
    if line != "Valid":
        raise text.error(position, "expected `Valid`: HiGHS had no basis when it wrote this file")
    columns, rows = (_statuses(text, lines, kind, version == "2") for kind in ("Columns", "Rows"))
    listing = Listing("", tuple(columns), tuple(rows), (len(rows), len(columns)))
    return Basis(listing, np.array([*columns.values(), *rows.values()], np.int8))


def _next(text: Text, lines: Lines) -> tuple[int, str]:
    if (found := next(lines, None)) is None:
        raise text.error(len(text.data), CUT_SHORT)
    return found


def _statuses(text: Text, lines: Lines, kind: str, has_names: bool) -> dict[str, int]:
    """A list by name. Without names it gets those that HiGHS makes up: c0, c1... or r0, r1..."""
    position, line = _next(text, lines)
    if not (count := re.fullmatch(rf"# {kind} (\d{{1,18}})", line)):
        raise text.error(position, f"expected `# {kind}` and their number")
    statuses: dict[str, int] = {}
    while len(statuses) < int(count[1]):
        position, line = _next(text, lines)
        if line.startswith("# "):
            raise text.error(position, f"the list above has fewer than {count[1]} statuses")
        name, _, last = line.replace("\t", " ").rpartition(" ")
        for word in [last] if has_names else line.split():
            name = name.strip() if has_names and name else f"{kind[0].lower()}{len(statuses)}"
            if word not in STATUSES:
                raise text.error(position, f"{quoted(word)} is no status: expected a number from 0 to 4")
            if name in statuses:
                raise text.error(position, f"{quoted(name)} is given a second status")
            statuses[name] = STATUSES[word]
    if len(statuses) > int(count[1]):
        raise text.error(position, f"this list has more than {count[1]} statuses")
    return statuses
