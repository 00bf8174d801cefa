"""`fsimplex verify`: check a saved answer against its model, solving nothing."""

from __future__ import annotations

import json
from fractions import Fraction
from functools import partial
from typing import Any

import click

from formalsimplex.audit.answer import audit
from formalsimplex.audit.saved import Saved, UnusableAnswer, load_answer
from formalsimplex.audit.verdict import Finding
from formalsimplex.cli import flags
from formalsimplex.cli.terminal import ExitCode, cause, fail, number, printable, warn
from formalsimplex.io.errors import ReadError
from formalsimplex.io.formats import FORMATS, READERS
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.editing.what_if import with_changes
from formalsimplex.model.model import Model
from formalsimplex.model.result_dict import SCHEMA


@click.command("verify")
@click.argument("model_file", metavar="MODEL", type=flags.FILE)
@click.argument("result_file", metavar="RESULT.json", type=flags.FILE)
@click.option("--json", "as_json", is_flag=True, help="Print the finding as one JSON object.")
@click.option("--strict", is_flag=True, help="Fail if the answer holds only within tolerance.")
@click.option("--maximize", is_flag=True, help="Accept only an answer that maximizes.")
@click.option("--minimize", is_flag=True, help="Accept only an answer that minimizes.")
@click.option("--relax", is_flag=True, help="Check against the LP relaxation, even if the answer does not say so.")
@click.option("--format", type=click.Choice(FORMATS), help="The model's format. Default: from the content.")
@click.option("--reader", type=click.Choice(READERS), help="As for solve.")
def command(
    model_file: str, result_file: str, as_json: bool, strict: bool, maximize: bool, minimize: bool, **reading: Any
) -> None:
    """Check a saved answer against its model, solving nothing.

    The answer is what `fsimplex solve --json` printed. Its sense and its relaxation are honoured, and one made with
    --exact is checked in fractions. Either file may be - for standard input. The exit code is 0 if the answer is
    proven or holds within tolerance, and 1 if not. With --strict it must be proven.

    \b
    Example:
      fsimplex solve diet.lp --json > diet.json
      fsimplex verify diet.lp diet.json
    """
    sense = flags.chosen_sense(maximize, minimize)
    if model_file == result_file == flags.STANDARD_STREAM:
        raise click.UsageError("Only one of the two files can be standard input.")
    try:
        with click.open_file(result_file, "rb") as stream:
            answer = load_answer(stream.read(), model_file)
        model = _model_of(answer, model_file, sense, reading)
        status = answer.get("status", str)
        finding = audit(model, answer)
    except (UnusableAnswer, ReadError, OSError, MemoryError) as error:
        message = f"{result_file}: {error}" if isinstance(error, UnusableAnswer) else cause(error)
        if as_json:
            _print_json(None, False, Finding([message]))
        fail(message)
    if as_json:
        _print_json(status, "exact" in answer, finding)
    else:
        for line in [f"not proven: {fault}" for fault in finding.faults] or _holds(model, answer, finding):
            click.echo(printable(line))
    raise click.exceptions.Exit(ExitCode.ERROR if finding.faults or (strict and finding.doubt) else ExitCode.OPTIMAL)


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


def _holds(model: Model, answer: Saved, finding: Finding) -> list[str]:
    claim = answer.get("status", str)
    if claim == "optimal":
        what = "first objective" if model.objectives else "maximum" if model.sense == "maximize" else "minimum"
        claim += f", the {what} is {number(answer.number('objective'))}"
    level = "holds within tolerance" if finding.doubt else "proven exactly" if finding.proof == "exact" else "proven"
    scope = " (of the LP relaxation)" if model.origin.relaxed else ""
    return [
        f"{level}: {claim}{scope}",
        *([f"the strict check fails: {finding.doubt}"] if finding.doubt else []),
        *(f"{key}: checked for consistency only" for key in finding.partly_checked),
        *([f"{', '.join(finding.unchecked)}: not checked"] if finding.unchecked else []),
    ]


def _print_json(status: str | None, exact: bool, finding: Finding) -> None:
    proven = finding.proof in ("exact", "strict")
    click.echo(json.dumps({"schema": SCHEMA, "proven": proven, "status": status, "exact": exact, **finding._asdict()}))
