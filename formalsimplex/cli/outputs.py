"""The files of `fsimplex solve`, each known by its field of the request. A writer is imported only when it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from formalsimplex.cli.flags import check_writable
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result

if TYPE_CHECKING:
    from formalsimplex.cli.plot.path import PivotPath


def check(key: str, file: str, model: Model) -> None:
    """Raise ValueError if it is plain before the solve that the file cannot be written."""
    check_writable(file)
    if key == "write_tableau":
        check_tableau_size(model)
    elif key == "plot":
        from formalsimplex.compare.plot import plot_format

        plot_format(file)


def check_tableau_size(model: Model) -> None:
    from formalsimplex.textbook.sheet import check_size

    check_size(model)


def write(key: str, file: str, result: Result, options: Options, path: PivotPath | None) -> list[str]:
    """Returns warnings. `path` is that of a model with two variables."""
    if key == "plot":
        from formalsimplex.cli.plot.picture import write_picture

        return write_picture(result, path, file)
    if key == "write_solution":
        return _write_solution(result, file, options.ranging)
    if result.basis is None:
        return [f"{file} is not written: this solve ended without a basis"]
    if key == "write_basis":
        from formalsimplex.io.basis_file import write_basis

        write_basis(result.basis, file)
    else:
        from formalsimplex.cli.tableau import output

        output.write(result, file)
    return []


def _write_solution(result: Result, file: str, ranging: bool) -> list[str]:
    from formalsimplex.cli.report import solution_file

    if result.x is None:
        return [f"{file} is not written: this solve ended without a point"]
    solution_file.write(result, file, ranging=ranging)
    return [] if result.status == "optimal" else [f"{file} holds the last point of this solve, which is no optimum"]
