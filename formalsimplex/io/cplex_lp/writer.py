"""Write CPLEX's LP format, keeping to what HiGHS and GLPK read too."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator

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
from formalsimplex.io.lp_text.keywords import KEYWORDS, SECOND_WORDS
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.objective import Objective

LINE_WIDTH = 100
LONGEST_NAME = 255
ILLEGAL_SIGN = re.compile(r"""[^A-Za-z0-9_!"#$%&(),.?@`'{}|~]""")
# Some readers take any word that starts like `inf` or `nan` for a number.
ILLEGAL_START = re.compile(r"[\d.,()]|(?i:inf|nan)|$")
RESERVED = {word.decode() for word in (*KEYWORDS, *SECOND_WORDS, b"free")}


def lp_lines(model: Model) -> tuple[Iterator[str], list[str]]:
    """The file's lines, and the warnings."""
    if model.columns and not model.rows:
        nothing = Matrix.from_entries((1, model.columns), [], [], [])
        lines, warnings = lp_lines(model.replace(matrix=nothing, row_lower=0, row_upper=math.inf, row_names=None))
        return lines, ["GLPK reads no LP file without rows, so the row 0 >= 0 is added", *warnings]
    sides = one_sided(model)
    renaming = Renaming("the LP format", _legal, LONGEST_NAME)
    columns = renaming.of(model.column_names)
    objectives = objectives_of(model)
    names = renaming.of([*(side.name for side in sides), *(each.name for each in objectives)], unnamed="obj")
    named_sides = [side._replace(name=name) for side, name in zip(sides, names, strict=False)]
    labels = [f"{name}:" if each.name else "" for each, name in zip(objectives, names[len(sides) :], strict=True)]
    lines = _lines(model, labels, named_sides, columns)
    return lines, split_notice(sides, "the LP format") + renaming.notice()


def _legal(name: str) -> str:
    name = ILLEGAL_SIGN.sub(lambda sign: _stand_in(sign[0]), name)
    return f"_{name}" if ILLEGAL_START.match(name) or name.lower() in RESERVED else name


def _stand_in(sign: str) -> str:
    """What replaces a character that a name may not hold: a round bracket, a plain letter, a code point or `_`."""
    if sign.isascii():
        return {"[": "(", "]": ")"}.get(sign, "_")
    plain = unicodedata.normalize("NFD", sign)[0]
    return plain if plain.isascii() and plain.isalpha() else f"u{ord(sign):04x}"


def _lines(model: Model, objective_labels: list[str], sides: list[RowSide], columns: list[str]) -> Iterator[str]:
    if model.name:
        yield f"\\Problem name: {one_line(model.name)}"
    yield model.sense.capitalize() + " multi-objectives" * bool(model.objectives)
    for k, (label, objective) in enumerate(zip(objective_labels, objectives_of(model), strict=True)):
        if model.objectives:
            yield " ".join(["", label, *map("=".join, attributes_of(objective).items())])
        yield from _wrapped(["" if model.objectives else label, *_objective_terms(objective, columns, k == 0)])
    yield "Subject To"
    yield from _rows(model, sides, columns)
    bounds = zip(columns, model.lower.tolist(), model.upper.tolist(), strict=True)
    yield from _section("Bounds", [_bound(*bound) for bound in bounds if bound[1:] != (0, math.inf)])
    yield from _section(
        "Generals", list(_wrapped(name for name, flag in zip(columns, model.integer, strict=True) if flag))
    )
    yield "End"


def _objective_terms(objective: Objective, columns: list[str], is_first: bool) -> Iterator[str]:
    """Yield an objective's terms. The first lists every column, to keep their order and those that are in no row."""
    for k, (cost, name) in enumerate(zip(objective.cost.tolist(), columns, strict=True)):
        if cost or is_first or k == 0:
            yield _term(cost, name)
    if objective.constant:
        yield f"{'-' if objective.constant < 0 else '+'} {numeral(abs(objective.constant))}"


def _rows(model: Model, sides: list[RowSide], columns: list[str]) -> Iterator[str]:
    rows, row, terms = column_entries(model.matrix.transposed()), -1, []
    for side in sides:
        if side.row > row:
            row, terms = side.row, [_term(value, columns[column]) for column, value in next(rows)]
        empty = [_term(0.0, name) for name in columns[:1]]  # Not every reader takes an empty left side.
        yield from _wrapped([f"{side.name}:", *(terms or empty), f"{side.relation} {numeral(side.limit)}"])


def _section(header: str, lines: list[str]) -> list[str]:
    return [header, *lines] if lines else []


def _term(value: float, name: str) -> str:
    sign = "-" if value < 0 else "+"
    return f"{sign} {name}" if abs(value) == 1 else f"{sign} {numeral(abs(value))} {name}"


def _bound(name: str, lower: float, upper: float) -> str:
    if lower == upper:
        return f" {name} = {numeral(lower)}"
    if upper == math.inf:
        return f" {name} free" if lower == -math.inf else f" {name} >= {numeral(lower)}"
    return f" {numeral(lower)} <= {name} <= {numeral(upper)}"


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in filter(None, pieces):
        if line and len(line) + len(piece) >= LINE_WIDTH:
            yield line
            line = "  "
        line += " " + (piece.removeprefix("+ ") if not line or line.endswith(":") else piece)
    if line:
        yield line
