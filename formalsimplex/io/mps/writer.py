"""Write MPS that gives the same model back.

Fields stand in the fixed format's columns wherever they fit, so a model with short names and numbers is valid as
both fixed and free MPS.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from decimal import MAX_PREC, Context, Decimal
from itertools import groupby
from typing import NamedTuple

from formalsimplex.io.export import (
    Renaming,
    RowSide,
    attributes_of,
    column_entries,
    numeral,
    objectives_of,
    one_line,
    one_sided,
    split_notice,
)
from formalsimplex.io.mps.parser import UNNAMED_OBJECTIVE
from formalsimplex.io.names import Namer
from formalsimplex.model.model import INFINITE_BOUND, Model
from formalsimplex.model.objective import Objective

NAME_WIDTH = 8
NUMBER_WIDTH = 12
LONGEST_FREE_NAME = 255
# HiGHS takes all but the first for a header wherever they start a line, and would misread the file without a word.
RESERVED = ("'MARKER'", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION")
KIND_OF_RELATION = {"<=": "L", "=": "E", ">=": "G"}


class Row(NamedTuple):
    side: RowSide
    range: str = ""


class TooWide(ValueError):
    """A number that fixed MPS cannot hold at full precision."""


def mps_lines(model: Model, fixed: bool | None) -> tuple[Iterator[str], list[str]]:
    """The file's lines, and the warnings. Left open, the format is free, unless only fixed keeps the names."""
    names = (*model.row_names, *model.column_names, *(objective.name for objective in objectives_of(model)))
    if fixed is None and any(" " in name for name in names):
        writer = _MpsWriter(model, fixed=True)
        try:
            if not writer.renaming.notice():
                return iter(list(writer.lines())), [*writer.warnings(), "names hold blanks, so this is fixed MPS"]
        except TooWide:
            pass
    writer = _MpsWriter(model, bool(fixed))
    return writer.lines(), writer.warnings()


def _rows(model: Model) -> list[Row]:
    """The rows as MPS has them. A ranged one is its side nearer zero, and the exact difference of the two sides."""
    rows = []
    for _, group in groupby(one_sided(model), key=lambda side: side.row):
        sides = list(group)
        lower, upper = sides[0], sides[-1]
        if 0 < upper.limit - lower.limit < INFINITE_BOUND:
            width = Context(prec=MAX_PREC).subtract(Decimal(numeral(upper.limit)), Decimal(numeral(lower.limit)))
            nearer = min(sides, key=lambda side: abs(side.limit))
            rows.append(Row(nearer._replace(name=lower.name), str(width)))
        else:
            rows += map(Row, sides)
    return rows


class _MpsWriter:
    def __init__(self, model: Model, fixed: bool) -> None:
        self.model, self.fixed = model, fixed
        self.rows = _rows(model)
        self.renaming = Renaming(
            "fixed MPS" if fixed else "free MPS", self._legal, NAME_WIDTH if fixed else LONGEST_FREE_NAME
        )
        self.columns = self.renaming.of(model.column_names)
        objectives = objectives_of(model)
        wanted = [*(row.side.name for row in self.rows), *(objective.name for objective in objectives)]
        names = self.renaming.of(wanted, unnamed=UNNAMED_OBJECTIVE)
        self.row_names = names[: len(self.rows)]
        self.objectives = dict(zip(names[len(self.rows) :], objectives, strict=True))
        self.sets = Namer((*names, *self.columns), NAME_WIDTH)

    def warnings(self) -> list[str]:
        return split_notice([row.side for row in self.rows], "MPS") + self.renaming.notice()

    def lines(self) -> Iterator[str]:
        yield f"NAME          {one_line(self.model.name)}".rstrip()
        if self.model.sense == "maximize":
            yield from ("OBJSENSE", "    MAX")
        yield "ROWS"
        for name, objective in self.objectives.items():
            yield self._heading(name, objective) if self.model.objectives else f" N  {name}"
        for row, name in zip(self.rows, self.row_names, strict=True):
            yield f" {KIND_OF_RELATION[row.side.relation]}  {name}"
        yield "COLUMNS"
        yield from self._columns()
        yield "RHS"
        yield from self._right_sides()
        for header, lines in (("RANGES", list(self._ranges())), ("BOUNDS", list(self._bounds()))):
            yield from [header, *lines] if lines else []
        yield "ENDATA"

    def _legal(self, name: str) -> str:
        """Make a name legal in MPS. Other readers take a leading `$` for a comment."""
        name = one_line(name) if self.fixed else one_line(name).replace(" ", "_")
        if self.fixed and not name.isascii():  # Readers differ on whether a column holds a byte or a character.
            name = re.sub(r"[^ -~]", "_", name)
        return f"_{name}" if not name or name.startswith("$") or name.upper() in RESERVED else name

    def _line(self, kind: str, first: str, second: str, number: str = "") -> str:
        if self.fixed and len(number) > NUMBER_WIDTH:
            number = _narrowed(number)
        return f" {kind:2} {first:{NAME_WIDTH}}  {second:{NAME_WIDTH}}  {number:>{NUMBER_WIDTH}}".rstrip()

    def _heading(self, name: str, objective: Objective) -> str:
        priority, weight, absolute, relative = attributes_of(objective).values()
        if self.fixed and (max(len(priority), len(absolute)) > NAME_WIDTH or len(relative) > NUMBER_WIDTH):
            raise TooWide(f"fixed MPS has too few columns for the numbers of the objective {name}: write free MPS")
        return f"{self._line('N', name, priority, weight)}   {absolute:{NAME_WIDTH}}  {relative:>{NUMBER_WIDTH}}"

    def _columns(self) -> Iterator[str]:
        names_of_row: list[list[str]] = [[] for _ in range(self.model.rows)]
        for row, name in zip(self.rows, self.row_names, strict=True):
            names_of_row[row.side.row].append(name)
        marker, marked = self.sets.new("MARKER"), False
        costs = zip(*(objective.cost.tolist() for objective in self.objectives.values()), strict=True)
        columns = zip(self.columns, costs, self.model.integer.tolist(), strict=True)
        for (column, own_costs, integer), entries in zip(columns, column_entries(self.model.matrix), strict=True):
            if integer != marked:
                marked = integer
                yield _marker_line(marker, marked)
            for name, cost in zip(self.objectives, own_costs, strict=True):
                if cost or not entries:
                    yield self._line("", column, name, numeral(cost))
            for index, value in entries:
                for name in names_of_row[index]:
                    yield self._line("", column, name, numeral(value))
        if marked:
            yield _marker_line(marker, False)

    def _right_sides(self) -> Iterator[str]:
        limits = [(name, row.side.limit) for row, name in zip(self.rows, self.row_names, strict=True)]
        set_name = self.sets.new("RHS")
        for name, limit in [*((name, -objective.constant) for name, objective in self.objectives.items()), *limits]:
            if limit:
                yield self._line("", set_name, name, numeral(limit))

    def _ranges(self) -> Iterator[str]:
        set_name = self.sets.new("RNG")
        for row, name in zip(self.rows, self.row_names, strict=True):
            if row.range:
                yield self._line("", set_name, name, row.range)

    def _bounds(self) -> Iterator[str]:
        model, set_name = self.model, self.sets.new("BND")
        for name, *bounds in zip(self.columns, model.lower.tolist(), model.upper.tolist(), model.integer, strict=True):
            for kind, number in _bound_records(*bounds):
                yield self._line(kind, set_name, name, number)


def _marker_line(name: str, opening: bool) -> str:
    return f"    {name:{NAME_WIDTH}}  'MARKER'                 '{'INTORG' if opening else 'INTEND'}'"


def _bound_records(lower: float, upper: float, integer: bool) -> Iterator[tuple[str, str]]:
    """Yield a column's bounds. They are explicit for an integer or a negative upper bound, where readers differ."""
    if lower == upper:
        yield "FX", numeral(lower)
    elif (lower, upper) == (-math.inf, math.inf):
        yield "FR", ""
    else:
        if lower == -math.inf:
            yield "MI", ""
        if upper < math.inf:
            yield "UP", numeral(upper)
        elif integer:
            yield "PL", ""
        if lower > -math.inf and (lower != 0 or upper < 0):
            yield "LO", numeral(lower)


def _narrowed(number: str) -> str:
    """The same decimal in the fewest characters."""
    exact = Decimal(number).normalize(Context(prec=MAX_PREC))
    negative, digits, exponent = exact.as_tuple()
    spellings = (
        f"{abs(exact):f}".lstrip("0") if len(digits) <= NUMBER_WIDTH else number,
        f"{''.join(map(str, digits))}e{exponent}",
    )
    narrowest = "-" * negative + min(spellings, key=len)
    if len(narrowest) > NUMBER_WIDTH:
        raise TooWide(f"fixed MPS has {NUMBER_WIDTH} columns for a number, too few for {number}: write free MPS")
    return narrowest
