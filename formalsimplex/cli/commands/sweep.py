"""`fsimplex sweep`: the optimum as one right-hand side or one cost moves."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click
from click import Option

from formalsimplex.analysis.sweep import Curve, sweep
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.cli.help import READING, GroupedCommand
from formalsimplex.cli.report.sweep import Swept, ending_sentences, print_sweep, write_csv
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.comparison.plot import plot_format
from formalsimplex.driver.parametric import ParametricModel
from formalsimplex.io.errors import ReadError
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.result import Status
from formalsimplex.model.result_dict import SCHEMA, record_dict, unsolved_dict

if TYPE_CHECKING:
    from formalsimplex.cli.plot import curve as curve_plot
else:
    curve_plot = lazy_module("formalsimplex.cli.plot.curve")

Interval = tuple[str, float, float]
FLAGS = (
    Option(["--rhs"], multiple=True, type=flags.Setting(2), metavar="ROW=FROM:TO", help="Move this right-hand side."),
    Option(["--cost"], multiple=True, type=flags.Setting(2), metavar="COLUMN=FROM:TO", help="Move this cost."),
    Option(["--time-limit"], type=flags.SECONDS, metavar="S", help="End the curve after S seconds."),
    Option(["--json", "as_json"], is_flag=True, help="Print one JSON object."),
    Option(["--csv"], type=flags.FILE, help="Write the breakpoints as CSV."),
    Option(["--plot"], type=flags.FILE, callback=flags.checked_by("comparison.plot"), help="Draw as .png or .svg."),
)


@click.command("sweep", cls=GroupedCommand, groups={"Options": FLAGS, "How to read": READING})
@click.argument("path", metavar="MODEL", type=flags.FILE)
def command(path: str, rhs: tuple[Interval, ...], cost: tuple[Interval, ...], as_json: bool, **given: Any) -> None:
    """Follow the optimum as a right-hand side or a cost moves.

    The objective is piecewise linear in that number. Every breakpoint is found by pivots, not by sampling. The exit
    code is 0 if any value has an optimum, and otherwise that of solve.

    \b
    Examples:
      fsimplex sweep production.lp --rhs wood=0:800
      fsimplex sweep diet.lp --cost milk=0:3 --json --plot milk.png
    """
    if len(rhs) + len(cost) != 1:
        raise click.UsageError("Give exactly one --rhs or --cost.")
    flags.check_outputs([("--csv", given["csv"]), ("--plot", given["plot"])], [path])
    sense = flags.chosen_sense(given["maximize"], given["minimize"])
    kind, (name, *ends) = "rhs" if rhs else "cost", (*rhs, *cost)[0]
    try:
        model = read_quietly(path, format=given["format"], reader=given["reader"], sense=sense, relax=given["relax"])
        parametric = ParametricModel(model, kind, name, given["time_limit"])
    except ValueError as problem:
        if as_json:
            error = {
                "message": getattr(problem, "message", str(problem)),
                "line": getattr(problem, "line", None),
                "file": path,
            }
            print(json.dumps({"schema": SCHEMA, "file": path, "status": "error", "error": error}))
        terminal.fail(problem if isinstance(problem, ReadError) else f"{path}: {problem}")
    curve = sweep(parametric, min(ends), max(ends))
    swept = Swept(model, kind, name, min(ends), max(ends), curve, parametric.budget.iterations)
    warnings = [*model.origin.warnings, *parametric.warnings]
    terminal.warn(*warnings)
    has_failed = not _write_files(swept, given["csv"], given["plot"])
    if as_json:
        print(json.dumps(_as_dict(path, swept, warnings), allow_nan=False))
    else:
        print_sweep(swept)
    raise click.exceptions.Exit(ExitCode.ERROR if has_failed else ExitCode[_status(curve).upper()])


def _status(curve: Curve) -> Status:
    """The status of a sweep. It is optimal also if the curve ends where the model turns infeasible or unbounded."""
    if curve.is_unbounded_between:
        return Status.UNBOUNDED
    is_whole = curve.above is None or (curve.points and curve.above.status in (Status.INFEASIBLE, Status.UNBOUNDED))
    return Status.OPTIMAL if is_whole or curve.above is None else curve.above.status


def _write_plot(swept: Swept, file: str) -> None:
    plot_format(file)
    curve_plot.write_curve(swept, file)


def _write_files(swept: Swept, csv: str | None, plot: str | None) -> bool:
    """Write the CSV and the plot, if asked for. Report a failure, and return whether there was none."""
    is_done = True
    for file, write in ((csv, write_csv), (plot, _write_plot)):
        try:
            if file is not None:
                flags.check_writable(file)
                write(swept, file)
        except (OSError, ValueError) as problem:
            terminal.error(terminal.cause(problem))
            is_done = False
    return is_done


def _as_dict(path: str, swept: Swept, warnings: list[str]) -> dict[str, Any]:
    curve = swept.curve
    return {
        "schema": SCHEMA,
        "file": path,
        "status": str(_status(curve)),
        "model": unsolved_dict("", swept.model)["model"],
        "parameter": {"kind": swept.kind, "name": swept.name, "from": swept.first, "to": swept.last},
        "points": list(map(record_dict, curve.points)),
        "below": curve.below and record_dict(curve.below),
        "above": curve.above and record_dict(curve.above),
        "notes": list(ending_sentences(swept)),
        "iterations": swept.iterations,
        "warnings": warnings,
    }
