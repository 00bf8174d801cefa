"""The files of `fsimplex solve`, each known by its field of the request. A writer is imported only when it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli.flags import check_writable
from formalsimplex.cli.request import Request
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result

if TYPE_CHECKING:
    from formalsimplex.cli import conflict_file
    from formalsimplex.cli.plot import picture
    from formalsimplex.cli.plot.path import PivotPath
    from formalsimplex.cli.report import solution_file
    from formalsimplex.cli.tableau import output as tableau_output
    from formalsimplex.comparison import plot
    from formalsimplex.io import basis_file
    from formalsimplex.textbook import sheet
else:
    conflict_file = lazy_module("formalsimplex.cli.conflict_file")
    picture = lazy_module("formalsimplex.cli.plot.picture")
    solution_file = lazy_module("formalsimplex.cli.report.solution_file")
    tableau_output = lazy_module("formalsimplex.cli.tableau.output")
    plot = lazy_module("formalsimplex.comparison.plot")
    basis_file = lazy_module("formalsimplex.io.basis_file")
    sheet = lazy_module("formalsimplex.textbook.sheet")


def check(key: str, file: str, model: Model, layout: str) -> None:
    """Raise ValueError if it is plain before the solve that the file cannot be written."""
    check_writable(file)
    if key == "write_tableau":
        check_tableau_size(model, layout)
    elif key == "plot":
        plot.plot_format(file)


def check_tableau_size(model: Model, layout: str) -> None:
    sheet.check_size(model.rows, model.columns + (model.rows if layout == "full" else 0))


def write(key: str, file: str, result: Result, request: Request, path: PivotPath | None) -> list[str]:
    """Write one of the files, and return warnings. `path` is the pivots' path in a model with two variables."""
    if key == "plot":
        return picture.write_picture(result, path, file)
    if key == "write_conflict":
        return conflict_file.write(result, file)
    if key == "write_solution":
        return _write_solution(result, file, request.options.ranging)
    if result.basis is None:
        return [f"{file} is not written: this solve ended without a basis"]
    if key == "write_basis":
        basis_file.write_basis(result.basis, file)
    else:
        tableau_output.write(result, file, request.layout)
    return []


def _write_solution(result: Result, file: str, ranging: bool) -> list[str]:
    if result.x is None:
        return [f"{file} is not written: this solve ended without a point"]
    solution_file.write(result, file, ranging=ranging)
    return [] if result.status == "optimal" else [f"{file} holds the last point of this solve, which is no optimum"]
