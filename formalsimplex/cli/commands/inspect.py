"""`fsimplex inspect`: describe a model without solving it."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.analysis.inspection import Inspection, inspect_model
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.io.errors import ReadError
from formalsimplex.io.formats import FORMATS, READERS
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.result_dict import SCHEMA, unsolved_dict

if TYPE_CHECKING:
    from formalsimplex.cli.report import inspection as report
else:
    report = lazy_module("formalsimplex.cli.report.inspection")


@click.command("inspect")
@click.argument("path", metavar="MODEL", type=flags.FILE)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with every name of each finding.")
@click.option("--format", type=click.Choice(FORMATS), help="The model's format. Default: from the content.")
@click.option("--reader", type=click.Choice(READERS), help="Read the model through PuLP, or directly.")
@click.option("--maximize", is_flag=True, help="Take it as a maximum, whatever the file says.")
@click.option("--minimize", is_flag=True, help="Take it as a minimum, whatever the file says.")
def command(path: str, as_json: bool, format: str | None, reader: str | None, maximize: bool, minimize: bool) -> None:
    """Describe a model, and say what looks troublesome.

    Shows its sizes, its kinds of rows and bounds, and the spans of its numbers. Nothing is solved, and the exit code
    is 0 whatever is found.

    \b
    Examples:
      fsimplex inspect model.mps
      fsimplex inspect model.lp --json | jq '.findings[].kind'
    """
    sense = flags.chosen_sense(maximize, minimize)
    try:
        model = read_quietly(path, format=format, reader=reader, sense=sense, keep_integers=True)
    except ReadError as problem:
        if as_json:
            error = {"message": problem.message, "line": problem.line, "file": problem.file}
            print(json.dumps({"schema": SCHEMA, "file": path, "error": error}))
        terminal.fail(problem)
    terminal.warn(*model.origin.warnings)
    inspection = inspect_model(model)
    if as_json:
        print(json.dumps(_as_dict(path, model, inspection), allow_nan=False))
    else:
        report.print_inspection(model, inspection)


def _as_dict(path: str, model: Model, inspection: Inspection) -> dict[str, Any]:
    sizes = {**unsolved_dict("", model)["model"], "integers": int(model.integer.sum())}
    del sizes["relaxed"]
    return {
        "schema": SCHEMA,
        "file": path,
        "model": sizes,
        "row_kinds": inspection.row_kinds,
        "column_kinds": inspection.column_kinds,
        "spans": {
            key: span and {end: extreme._asdict() for end, extreme in span._asdict().items()}
            for key, span in inspection.spans.items()
        },
        "findings": [finding._asdict() for finding in inspection.findings],
        "warnings": list(model.origin.warnings),
    }
