"""MPS basis files. Each record departs from the slack basis, in which every column stands at its lower bound:

XL column row    the column is basic, and the row's activity stands at its lower bound
XU column row    the same, at its upper bound
UL column        the column stands at its upper bound
LL column        the column stands at its lower bound
BS column        the column is nonbasic between its bounds (Clp writes this for a free one)

HiGHS's own basis file is read too.
"""

from __future__ import annotations

import os
import re

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.io import highs_basis
from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.decoding import Source, load_text
from formalsimplex.io.errors import quoted
from formalsimplex.model.basis import Basis, Listing, file_spellings

_PLACES = {"XL": AT_LOWER, "XU": AT_UPPER, "LL": AT_LOWER, "UL": AT_UPPER, "BS": AT_ZERO}
_NO_ROW = "_dummy_"  # Clp skips, without a word, a record that has only one name.
_SIZE_COMMENT = r"\* (\d{1,10}) rows, (\d{1,10}) columns"  # Ours. The records alone cannot tell that a model has grown.
_FIXED_RECORD = r" \w\w (\S.{0,7})(?:  (\S.{0,7})(?:  .*)?)?"


def write_basis(basis: Basis, path: str | os.PathLike[str]) -> None:
    """Save `basis`, such as `result.basis`, at `path` in MPS basis format. The file is replaced whole or not at all."""
    if not isinstance(basis, Basis):
        raise TypeError(f"basis must be a Basis, such as result.basis, not {type(basis).__name__}")
    columns, rows = (
        list(zip(file_spellings(list(places)), places.values(), strict=True)) for places in (basis.columns, basis.rows)
    )
    basic = [name for name, place in columns if place == "basic"]
    tight = [("XU" if place == "upper" else "XL", name) for name, place in rows if place != "basic"]
    records = [(code, column, row) for column, (code, row) in zip(basic, tight, strict=True)]
    records += [("UL", name, _NO_ROW) for name, place in columns if place == "upper"]
    with atomic_write(path) as stream:
        stream.write(f"NAME          {'_'.join(basis.name.split())}".rstrip() + "\n")
        if basis.shape is not None:
            stream.write("* {} rows, {} columns\n".format(*basis.shape))
        stream.writelines(f" {code} {column:8}  {row}\n" for code, column, row in records)
        stream.write("ENDATA\n")


def read_basis(source: Source) -> Basis:
    """Read a `Basis` from `source`: a path, an open file, or "-" for standard input.

    The file is in MPS basis format or in HiGHS's. Pass the basis to `solve` as `basis`. A file that cannot be used
    raises `ReadError`.
    """
    text = load_text(source)
    if heading := re.search(highs_basis.HEADING, text.data):
        return highs_basis.parse_basis(text, heading.end())
    records, position = _Records(), 0
    for line in text.data.split(b"\n"):
        try:
            if records.take(line.decode().rstrip()):
                return records.basis()
        except ValueError as error:
            raise text.error(position, str(error)) from None
        position += len(line) + 1
    raise text.error(position, "ENDATA is missing: the file may be cut short")


class _Records:
    def __init__(self) -> None:
        self.title: list[str] | None = None
        self.shape: tuple[int, int] | None = None
        self.columns: dict[str, int] = {}
        self.rows: dict[str, int] = {}

    def take(self, line: str) -> bool:
        """Read one line, and return whether it is the last. A ValueError says what is wrong with it."""
        if size := re.fullmatch(_SIZE_COMMENT, line):
            self.shape = int(size[1]), int(size[2])
        if not line or line.startswith("*"):
            return False
        word, *fields = line.split()
        code = word.upper()
        if code == "NAME" and self.title is None:
            self.title = fields
        elif code in _PLACES:
            self._place(code, self._names(line, fields))
        elif code != "ENDATA":
            raise ValueError(
                f"{quoted(word)} has no place in an MPS basis file: expected {', '.join(_PLACES)} or ENDATA"
            )
        return code == "ENDATA"

    def basis(self) -> Basis:
        listing = Listing(self.title[0] if self.title else "", tuple(self.columns), tuple(self.rows), self.shape)
        return Basis(listing, np.array([*self.columns.values(), *self.rows.values()], np.int8))

    def _names(self, line: str, fields: list[str]) -> list[str]:
        """The names in a record. If it has too many fields, they are read from the columns of fixed MPS, without
        blanks.
        """
        expected = 2 if line.lstrip()[0] in "Xx" or _NO_ROW in fields else 1
        fixed = re.fullmatch(_FIXED_RECORD, line)
        if fixed and len(fields) > expected and "VALUES" not in (self.title or [])[-1:]:
            names = ["".join(name.split()) for name in fixed.groups() if name]
            if len(names) >= expected:
                return names
        return fields

    def _place(self, code: str, names: list[str]) -> None:
        is_pair = code.startswith("X")
        if len(names) < 1 + is_pair:
            raise ValueError(f"{code} needs the name of a column{' and of a row' if is_pair else ''}")
        _enter(self.columns, "column", names[0], BASIC if is_pair else _PLACES[code])
        if is_pair:
            _enter(self.rows, "row", names[1], _PLACES[code])


def _enter(places: dict[str, int], kind: str, name: str, place: int) -> None:
    if name in places:
        raise ValueError(f"the {kind} {quoted(name)} is given a second place")
    places[name] = place
