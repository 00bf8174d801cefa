"""Write a model as a table of coefficients, in CSV."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Iterator

from formalsimplex.io.export import (
    Renaming,
    RowSide,
    column_entries,
    numeral,
    one_line,
    one_sided,
    refuse_several_objectives,
    split_notice,
)
from formalsimplex.io.names import Namer
from formalsimplex.io.table.cells import is_number, plain
from formalsimplex.io.table.parser import NO_BOUND, SENSE, TOTALS
from formalsimplex.model.model import Model

MAX_CELLS = 50_000_000  # A table has a cell for each zero too.


def table_lines(model: Model) -> tuple[Iterator[str], list[str]]:
    """The file's lines, and the warnings."""
    refuse_several_objectives(model, "a table")
    if not 0 < model.columns * (model.rows + 1) <= MAX_CELLS:
        raise ValueError(f"a table needs a variable, and holds at most {MAX_CELLS:,} cells: write MPS or LP")
    sides, renaming = one_sided(model), Renaming("a table", _legal)
    columns, rows = renaming.of(model.column_names), renaming.of([side.name for side in sides])
    warnings = split_notice(sides, "a table") + renaming.notice()
    if model.offset:
        columns.append(Namer(columns).new("constant"))
        warnings.append(
            f"a table cannot hold the objective's constant, so it is the cost of {columns[-1]!r}, fixed at 1"
        )
    named = [side._replace(name=name) for side, name in zip(sides, rows, strict=True)]
    return map(_line, _records(model, columns, named)), warnings


def _legal(name: str) -> str:
    """Change a name that would pass for a number, a relation, a column of totals or a spreadsheet's formula."""
    name = " ".join(one_line(name).split())
    is_misread = is_number(name) or TOTALS.fullmatch(name) or not plain(name) or plain(name)[0] in "<>=+-@'"
    return f"_{name}".replace(" ", "_") if is_misread else name


def _records(model: Model, columns: list[str], sides: list[RowSide]) -> Iterator[list[str]]:
    fixed = ["1"] if model.offset else []
    yield ["", *columns, "", "limit"]
    label = f"{model.sense} {SENSE.sub('', one_line(model.objective_name))}".strip()
    yield [label, *map(numeral, model.cost.tolist()), *(numeral(model.offset) for _ in fixed), "", ""]
    entries, row, cells = column_entries(model.matrix.transposed()), -1, []
    for side in sides:
        if side.row > row:
            row, cells = side.row, [""] * len(columns)
            for column, value in next(entries):
                cells[column] = numeral(value)
        yield [side.name, *cells, side.relation, numeral(side.limit)]
    if fixed or model.lower.any():
        yield ["lower", *(numeral(b) if b > -math.inf else NO_BOUND[0] for b in model.lower.tolist()), *fixed, "", ""]
    if fixed or (model.upper < math.inf).any():
        yield ["upper", *(numeral(b) if b < math.inf else "" for b in model.upper.tolist()), *fixed, "", ""]
    if model.integer.any():
        yield ["integer", *("1" if flag else "" for flag in model.integer), *("" for _ in fixed), "", ""]


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(cells)
    return line.getvalue()
