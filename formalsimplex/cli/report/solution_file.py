"""`--write-solution`: a line of CSV for each column and row, at full precision."""

from __future__ import annotations

import csv
import math
import os
from collections.abc import Iterable
from itertools import chain, zip_longest

from formalsimplex.base.arrays import Reals
from formalsimplex.cli.terminal import csv_text, in_full, number
from formalsimplex.io.atomic import atomic_write
from formalsimplex.model.model import bounds_of
from formalsimplex.model.result import Result

RANGE_HEADERS = ("range_value", "range_lower", "range_upper", "objective_at_lower", "objective_at_upper")


def check_path(path: str) -> None:
    if os.path.splitext(path)[1].lower() != ".csv":
        raise ValueError(f"{path}: the name of a solution's file must end in .csv")


def write(result: Result, path: str, *, ranging: bool) -> None:
    """Write the solution as CSV. The result must have a point. The fields depend on the flags, not on the status."""
    model, basis = result.model, result.basis
    lower, upper = bounds_of(model)
    fields: dict[str, Iterable[str]] = {
        "kind": ["column"] * model.columns + ["row"] * model.rows,
        "name": map(csv_text, chain(model.column_names, model.row_names)),
        "value": _cells(result.x, result.activities),
        "lower": _cells(lower),
        "upper": _cells(upper),
        "status": chain(basis.columns.values(), basis.rows.values()) if basis else (),
        "price": _cells(result.reduced_costs, result.duals),
    }
    if ranging:
        ranges = [ends for table in result.ranging or () for ends in table.values()]
        fields |= {header: [_cell(ends[k]) for ends in ranges] for k, header in enumerate(RANGE_HEADERS)}
    if exact := result.exact:
        fields["exact_value"] = map(number, chain(exact.x or (), exact.activities or ()))
        fields["exact_price"] = map(number, chain(exact.reduced_costs or (), exact.duals or ()))
    with atomic_write(path) as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(fields)
        writer.writerows(zip_longest(*fields.values(), fillvalue=""))


def _cells(*vectors: Reals | None) -> Iterable[str]:
    return (_cell(value) for vector in vectors if vector is not None for value in vector.tolist())


def _cell(value: float) -> str:
    """A number as a cell. Infinity is left empty, since a spreadsheet would take `-inf` for a formula."""
    return in_full(value) if math.isfinite(value) else ""
