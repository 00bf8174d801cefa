"""`--write-solution`, at full precision: a line of CSV for each column and row, or each column's name and value."""

from __future__ import annotations

import csv
import math
import os
from fractions import Fraction
from typing import IO

from formalsimplex.cli.terminal import csv_text, in_full
from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.mps.writer import mps_renaming
from formalsimplex.model.result import Result
from formalsimplex.model.solution_table import solution_fields


def check_path(path: str) -> None:
    if _suffix(path) not in (".csv", ".sol"):
        raise ValueError(f"{path}: the name of a solution's file must end in .csv or .sol")


def write(result: Result, path: str, *, ranging: bool) -> None:
    """Write the solution. The result must have a point."""
    with atomic_write(path) as stream:
        if _suffix(path) == ".sol":
            _write_values(result, stream)
        else:
            _write_table(result, stream, ranging)


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _write_values(result: Result, stream: IO[str]) -> None:
    """As Gurobi writes it. The names are those of the model's free MPS file, which have no blanks."""
    assert result.x is not None
    if result.objective is not None:
        stream.write(f"# Objective value = {in_full(result.objective)}\n")
    names = mps_renaming().of(result.model.column_names)
    stream.writelines(f"{name} {in_full(value)}\n" for name, value in zip(names, result.x.tolist(), strict=True))


def _write_table(result: Result, stream: IO[str], ranging: bool) -> None:
    """The fields depend on the flags, not on the status."""
    writer = csv.writer(stream, lineterminator="\n")
    for kind in ("column", "row"):
        fields = solution_fields(result, f"{kind}s", ranging=ranging)
        if kind == "column":
            writer.writerow(["kind", *fields])
        writer.writerows([kind, *map(_cell, line)] for line in zip(*fields.values(), strict=True))


def _cell(value: str | float | Fraction | None) -> str:
    """Infinity is left empty, since a spreadsheet would take `-inf` for a formula."""
    if isinstance(value, str):
        return csv_text(value)
    return "" if value is None or (isinstance(value, float) and not math.isfinite(value)) else in_full(value)
