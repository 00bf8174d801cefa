"""Write MPS that gives the same model back.

Fields stand in the fixed format's columns wherever they fit, so a model with short names and numbers is valid as
both fixed and free MPS.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import MAX_PREC, Context, Decimal

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.io.export import Renaming, attributes_of, is_ranged, objectives_of, one_line, one_sided, split_notice
from formalsimplex.io.mps.parser import UNNAMED_OBJECTIVE
from formalsimplex.io.names import Namer
from formalsimplex.io.pieces import NOTHING, Numbers, Pieces
from formalsimplex.io.spelling import numeral
from formalsimplex.model.model import INFINITE_BOUND, Model
from formalsimplex.model.objective import Objective

NAME_WIDTH = 8
NUMBER_WIDTH = 12
GAP = 2  # Between two fields.
LONGEST_FREE_NAME = 255
# HiGHS takes all but the first for a header wherever they start a line, and would misread the file without a word.
RESERVED = "'MARKER'|NAME|OBJSENSE|QSECTION|QCMATRIX|CSECTION"
# Other readers take a leading `$` for a comment.
ILLEGAL_START = rf"\n(?=[$\n]|(?i:{RESERVED})\n)"
KINDS_OF_ROW = (" L  ", " E  ", " G  ")  # In the order of RELATIONS.


class TooWide(ValueError):
    """A number that fixed MPS cannot hold at full precision."""


def mps_lines(model: Model, fixed: bool | None) -> tuple[Iterator[str], list[str]]:
    """The file's lines, some of them joined already, and the warnings.

    Left open, the format is free, unless only fixed keeps the names.
    """
    names = (*model.row_names, *model.column_names, *(objective.name for objective in objectives_of(model)))
    if fixed is None and " " in "".join(names) and max(map(len, names)) <= NAME_WIDTH:
        writer = _MpsWriter(model, fixed=True)
        try:
            if not writer.renaming.notice():
                return iter(list(writer.lines())), [*writer.warnings(), "names hold blanks, so this is fixed MPS"]
        except TooWide:
            pass
    writer = _MpsWriter(model, bool(fixed))
    return writer.lines(), writer.warnings()


def mps_renaming(fixed: bool = False) -> Renaming:
    def legal(names: str) -> str:
        # In fixed MPS, readers differ on whether a column holds a byte or a character.
        signs = map(chr, range(128)) if names.isascii() else set(names)
        illegal = [sign for sign in signs if not (sign.isprintable() or sign == "\n") or (fixed and not sign.isascii())]
        names = names.translate(dict.fromkeys(map(ord, illegal), "_"))
        if " " in names:
            names = "\n".join(map(str.strip, names.split("\n")))
        return re.sub(ILLEGAL_START, "\n_", names if fixed else names.replace(" ", "_"))

    target, longest = ("fixed MPS", NAME_WIDTH) if fixed else ("free MPS", LONGEST_FREE_NAME)
    return Renaming(target, legal, longest, by_lines=True)


class _MpsWriter:
    """A ranged row is written as its side nearer zero, and the exact difference of its two sides."""

    def __init__(self, model: Model, fixed: bool) -> None:
        self.model, self.fixed, self.objectives = model, fixed, objectives_of(model)
        width = model.row_upper - model.row_lower
        self.has_range = is_ranged(model) & (width > 0) & (width < INFINITE_BOUND)
        self.sides = one_sided(model, self.has_range)
        self.renaming = mps_renaming(fixed)
        self.columns = self.renaming.of(model.column_names)
        wanted = [*self.sides.names, *(objective.name for objective in self.objectives)]
        self.rows = self.renaming.of(wanted, unnamed=UNNAMED_OBJECTIVE)  # The objectives come last.
        self.pieces = Pieces()
        self.row_names, self.column_names = self.pieces.words(self.rows), self.pieces.words(self.columns)
        similar = re.findall(r"\n((?:MARK|RHS|RNG|BND)[^\n]*)", "\n".join(["", *self.rows, *self.columns]))
        self.sets = Namer(similar, NAME_WIDTH)

    def warnings(self) -> list[str]:
        return split_notice(self.sides, "MPS") + self.renaming.notice()

    def lines(self) -> Iterator[str]:
        yield f"NAME          {one_line(self.model.name)}".rstrip()
        if self.model.sense == "maximize":
            yield from ("OBJSENSE", "    MAX")
        yield "ROWS"
        count = len(self.sides.names)
        for name, objective in zip(self.rows[count:], self.objectives, strict=True):
            yield self._heading(name, objective) if self.model.objectives else f" N  {name}"
        yield from self.pieces.lines(self.pieces.words(KINDS_OF_ROW)[self.sides.relation], self.row_names[:count])
        yield "COLUMNS"
        yield from self._columns()
        yield "RHS"
        yield from self._right_sides()
        yield from self._ranges()
        yield from self._bounds()
        yield "ENDATA"

    def _fitted(self, number: str) -> str:
        return _narrowed(number) if self.fixed and len(number) > NUMBER_WIDTH else number

    def _numbers(self, values: Reals) -> Numbers:
        numbers = self.pieces.numerals(values)
        if self.fixed:
            is_wide = self.pieces.widths(numbers) > NUMBER_WIDTH
            numbers[is_wide] = self.pieces.words([_narrowed(numeral(value)) for value in values[is_wide].tolist()])
        return numbers

    def _pairs(self, names: Numbers, numbers: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        """The names, the blanks that bring each number to the end of its field, and the numbers."""
        blanks = self.pieces.padding(names, NAME_WIDTH) + GAP + self.pieces.padding(numbers, NUMBER_WIDTH)
        return names, np.where(numbers == NOTHING, NOTHING, blanks), numbers

    def _set(self, wanted: str) -> str:
        return f"{self.sets.new(wanted):{NAME_WIDTH}}  "

    def _heading(self, name: str, objective: Objective) -> str:
        priority, weight, absolute, relative = attributes_of(objective).values()
        if self.fixed and (max(len(priority), len(absolute)) > NAME_WIDTH or len(relative) > NUMBER_WIDTH):
            raise TooWide(f"fixed MPS has too few columns for the numbers of the objective {name}: write free MPS")
        first = f" N  {name:{NAME_WIDTH}}  {priority:{NAME_WIDTH}}  {self._fitted(weight):>{NUMBER_WIDTH}}"
        return f"{first}   {absolute:{NAME_WIDTH}}  {relative:>{NUMBER_WIDTH}}"

    def _columns(self) -> Iterator[str]:
        """Each column's costs, and then its entries. A column with no entries has its costs even if they are 0."""
        model, count = self.model, len(self.sides.names)
        matrix = model.matrix
        if count > model.rows:
            matrix = matrix.transposed().with_columns(self.sides.row).transposed()
        costs = np.array([objective.cost for objective in self.objectives]).T
        priced, objective = np.nonzero((costs != 0) | (np.diff(matrix.start) == 0)[:, None])
        column = np.insert(matrix.entry_columns(), matrix.start[priced], priced)
        row = np.insert(matrix.row, matrix.start[priced], count + objective)
        value = np.insert(matrix.value, matrix.start[priced], costs[priced, objective])
        marker = f"    {self._set('MARKER')}'MARKER'                 "
        indent, closing, opening = self.pieces.words(["    ", f"{marker}'INTEND'\n    ", f"{marker}'INTORG'\n    "])
        indents, gaps = np.full(len(column), indent), self.pieces.padding(self.column_names, NAME_WIDTH) + GAP
        changes = np.flatnonzero(np.diff(model.integer, prepend=False))
        indents[np.searchsorted(column, changes)] = np.where(model.integer[changes], opening, closing)
        pairs = self._pairs(self.row_names[row], self._numbers(value))
        yield from self.pieces.lines(indents, self.column_names[column], gaps[column], *pairs)
        if model.integer[-1:].any():
            yield f"{marker}'INTEND'"

    def _right_sides(self) -> Iterator[str]:
        limits = np.append(self.sides.limit, [-objective.constant for objective in self.objectives])
        rows = np.roll(np.arange(len(limits)), len(self.objectives))
        rows = rows[limits[rows] != 0]
        return self.pieces.lines(
            f"    {self._set('RHS')}", *self._pairs(self.row_names[rows], self._numbers(limits[rows]))
        )

    def _ranges(self) -> Iterator[str]:
        if self.has_range.any():
            sides = self.model.row_upper[self.has_range] + 1j * self.model.row_lower[self.has_range]
            pairs, which = np.unique(sides, return_inverse=True)
            upper, lower = (map(Decimal, map(numeral, side.tolist())) for side in (pairs.real, pairs.imag))
            differences = map(Context(prec=MAX_PREC).subtract, upper, lower)
            widths = self.pieces.words([self._fitted(str(difference)) for difference in differences])
            rows = np.flatnonzero(self.has_range[self.sides.row])
            yield "RANGES"
            yield from self.pieces.lines(f"    {self._set('RNG')}", *self._pairs(self.row_names[rows], widths[which]))

    def _bounds(self) -> Iterator[str]:
        """Bounds are explicit for an integer or a negative upper bound, where readers differ."""
        lower, upper, integer = self.model.lower, self.model.upper, self.model.integer
        has_lower, has_upper, is_fixed = lower > -np.inf, upper < np.inf, lower == upper
        records = {
            "FX": is_fixed,
            "FR": ~has_lower & ~has_upper,
            "MI": ~has_lower & has_upper,
            "UP": has_upper & ~is_fixed,
            "PL": has_lower & ~has_upper & integer,
            "LO": has_lower & ~is_fixed & ((lower != 0) | (upper < 0)),
        }
        column, record = np.nonzero(np.column_stack(list(records.values())))
        value = np.column_stack((lower, lower, lower, upper, upper, lower))[column, record]
        if len(column):
            numbers, set_name = np.full(len(value), NOTHING), self._set("BND")
            numbers[np.isfinite(value)] = self._numbers(value[np.isfinite(value)])
            kinds = self.pieces.words([f" {kind} {set_name}" for kind in records])
            yield "BOUNDS"
            yield from self.pieces.lines(kinds[record], *self._pairs(self.column_names[column], numbers))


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
