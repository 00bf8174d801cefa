"""`fsimplex verify`: check a saved answer, or any point, against its model."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.audit.answer import audit
from formalsimplex.audit.saved import Saved, UnusableAnswer, is_answer, load_answer
from formalsimplex.audit.verdict import Finding
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags
from formalsimplex.cli.terminal import ExitCode, cause, fail, number, printable, warn
from formalsimplex.io.errors import ReadError
from formalsimplex.io.formats import FORMATS, READERS
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.editing.what_if import with_changes
from formalsimplex.model.model import Model
from formalsimplex.model.result_dict import SCHEMA, json_value

if TYPE_CHECKING:
    from formalsimplex.audit import point as point_audit
    from formalsimplex.cli.report import checked_point
    from formalsimplex.driver import solve as solving
    from formalsimplex.io import point_file
else:
    point_audit = lazy_module("formalsimplex.audit.point")
    checked_point = lazy_module("formalsimplex.cli.report.checked_point")
    solving = lazy_module("formalsimplex.driver.solve")
    point_file = lazy_module("formalsimplex.io.point_file")

SOLVE_SECONDS = 10.0


@click.command("verify")
@click.argument("model_file", metavar="MODEL", type=flags.FILE)
@click.argument("result_file", metavar="FILE", type=flags.FILE)
@click.option("--json", "as_json", is_flag=True, help="Print the finding as one JSON object.")
@click.option("--strict", is_flag=True, help="Fail if the answer holds only within tolerance.")
@click.option("--maximize", is_flag=True, help="Accept only an answer that maximizes.")
@click.option("--minimize", is_flag=True, help="Accept only an answer that minimizes.")
@click.option("--relax", is_flag=True, help="Check against the LP relaxation, even if the answer does not say so.")
@click.option("--no-solve", is_flag=True, help="Do not solve the model to say how far a point is from optimal.")
@click.option("--format", type=click.Choice(FORMATS), help="The model's format. Default: from the content.")
@click.option("--reader", type=click.Choice(READERS), help="As for solve.")
def command(
    model_file: str,
    result_file: str,
    as_json: bool,
    strict: bool,
    maximize: bool,
    minimize: bool,
    no_solve: bool,
    **reading: Any,
) -> None:
    """Check a saved answer, or any point, against its model.

    An answer is what `fsimplex solve --json` printed. Its sense and its relaxation are honoured, one made with --exact
    is checked in fractions, and nothing is solved. The exit code is 0 if it is proven or holds within tolerance, and 1
    if not. With --strict it must be proven.

    A point is typed, or is CSV, or a solution file of HiGHS, Clp, Gurobi, CPLEX or SCIP. Each bound that it breaks is
    named. If the file has duals, they must prove it optimal. If not, a feasible point gets the exit code 0, and a solve
    of at most 10 s tells how far it is from optimal. Either file may be - for standard input.

    \b
    Examples:
      fsimplex solve diet.lp --json > diet.json
      fsimplex verify diet.lp diet.json
      echo "tables = 2, chairs = 1" | fsimplex verify workshop.lp -
    """
    sense = flags.chosen_sense(maximize, minimize)
    if model_file == result_file == flags.STANDARD_STREAM:
        raise click.UsageError("Only one of the two files can be standard input.")
    try:
        with click.open_file(result_file, "rb") as stream:
            content = stream.read()
        if is_answer(content):
            answer = load_answer(content, model_file)
            finding = _verify_answer(_model_of(answer, model_file, sense, reading), answer, as_json)
        else:
            model = read_quietly(model_file, sense=sense, **reading)
            source = io.BytesIO(content)
            source.name = "<stdin>" if result_file == flags.STANDARD_STREAM else result_file
            warn(*model.origin.warnings)
            finding = _verify_point(model, point_file.read_whole_point(source, model, model_file), as_json, no_solve)
    except (UnusableAnswer, ReadError, OSError, MemoryError) as error:
        if isinstance(error, BrokenPipeError):
            raise
        message = f"{result_file}: {error}" if isinstance(error, UnusableAnswer) else cause(error)
        if as_json:
            _print_json(None, False, Finding([message]))
        fail(message)
    is_refused = finding.faults or (strict and not _is_proven(finding))
    raise click.exceptions.Exit(ExitCode.ERROR if is_refused else ExitCode.OPTIMAL)


def _verify_answer(model: Model, answer: Saved, as_json: bool) -> Finding:
    status, finding = answer.get("status", str), audit(model, answer)
    if as_json:
        _print_json(status, "exact" in answer, finding)
    elif finding.faults:
        _print(f"not proven: {fault}" for fault in finding.faults)
    else:
        _print(_holds(model, status, answer.number("objective") if status == "optimal" else None, finding))
    return finding


def _verify_point(model: Model, point: point_file.GivenPoint, as_json: bool, no_solve: bool) -> Finding:
    checked = point_audit.audit_point(model, point)
    finding, solved = checked.finding, None
    warn(*point.warnings)
    if point.objective is not None and abs(point.objective - checked.objective) > checked.margin:
        warn(f"the file gives the objective as {number(point.objective)}, but here it is {number(checked.objective)}")
    if not as_json:
        is_optimal = finding.proof is not None
        _print(
            _holds(model, "optimal", checked.objective, finding)
            if is_optimal
            else checked_point.finding_lines(model, point, checked)
        )
        if point.digits and finding.proof != "strict":
            _print([f"the file has {point.digits} digits of each number, and their rounding is allowed for"])
    if checked.is_feasible and finding.proof is None and not no_solve:
        solved = solving.solve(model, point=point.x, time_limit=SOLVE_SECONDS)
    if as_json:
        optimum = solved.objective if solved is not None and solved.status == "optimal" else None
        more = {"feasible": checked.is_feasible, "objective": json_value(checked.objective), "optimum": optimum}
        _print_json("optimal" if finding.proof else None, False, finding, **more)
    elif solved is not None:
        _print(checked_point.comparison_lines(model, point, checked, solved))
    return finding


def _model_of(answer: Saved, file: str, demanded: str | None, reading: dict[str, Any]) -> Model:
    """The model as it was solved. Departing from the file is never silent."""
    if "schema" in answer and answer.get("schema", int) != SCHEMA:
        raise UnusableAnswer(f"its schema is {answer.get('schema', int)}, and this version reads {SCHEMA}")
    described = answer.part("model") if "model" in answer else Saved({})
    sense = described.get("sense", str) if "sense" in described else demanded
    if sense not in (None, "minimize", "maximize") or demanded not in (None, sense):
        raise UnusableAnswer(f"model.sense is {sense!r}, and must be {demanded or 'minimize or maximize'}")
    relax = reading["relax"] or ("relaxed" in described and described.get("relaxed", bool))
    read = partial(read_quietly, file, format=reading["format"], reader=reading["reader"], relax=relax)
    try:
        model = read()
    except ReadError:  # A table may leave its sense to a flag.
        if sense is None or file == flags.STANDARD_STREAM:
            raise
        model = read(sense="maximize" if sense == "maximize" else "minimize")
    warn(*model.origin.warnings)
    if demanded is None and sense not in (None, model.sense):
        warn(f"the file says {model.sense}, but the answer is checked as it was solved: with --{sense}")
    return _with_recorded_changes(model.replace(sense=sense or model.sense), answer)


def _with_recorded_changes(model: Model, answer: Saved) -> Model:
    if "changes" not in answer:
        return model
    rhs, costs = (_recorded(answer.part("changes"), kind) for kind in ("rhs", "costs"))
    try:
        changed = with_changes(model, rhs, costs)
    except ValueError as problem:
        raise UnusableAnswer(f"its changes do not fit the model: {problem}") from None
    flags_given = (
        f"--{flag} {name}={number(value)}"
        for flag, part in (("rhs", rhs), ("cost", costs))
        for name, value in part.items()
    )
    warn(f"the answer is checked as it was solved: with {' '.join(flags_given)}")
    return changed


def _recorded(changes: Saved, kind: str) -> dict[str, float | Fraction]:
    """A flag such as `--rhs wood=1/3` leaves its fraction beside its float."""
    floats, exact = changes.part(kind), changes.part("exact").part(kind) if "exact" in changes else Saved({})
    return {name: exact.fraction(name) if name in exact else floats.number(name) for name in floats.names()}


def _holds(model: Model, claim: str, objective: float | None, finding: Finding) -> list[str]:
    if claim == "optimal":
        what = "first objective" if model.objectives else "maximum" if model.sense == "maximize" else "minimum"
        claim += f", the {what} is {number(objective)}"
    level = "holds within tolerance" if finding.doubt else "proven exactly" if finding.proof == "exact" else "proven"
    scope = " (of the LP relaxation)" if model.origin.relaxed else ""
    return [
        f"{level}: {claim}{scope}",
        *([f"the strict check fails: {finding.doubt}"] if finding.doubt else []),
        *(f"{key}: checked for consistency only" for key in finding.partly_checked),
        *([f"{', '.join(finding.unchecked)}: not checked"] if finding.unchecked else []),
    ]


def _is_proven(finding: Finding) -> bool:
    return finding.proof in ("exact", "strict")


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))


def _print_json(status: str | None, exact: bool, finding: Finding, **more: Any) -> None:
    fields = {"schema": SCHEMA, "proven": _is_proven(finding), "status": status, "exact": exact}
    click.echo(json.dumps(fields | finding._asdict() | more))
