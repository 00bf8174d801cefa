"""The answer of `fsimplex solve` for people: the verdict first, then what lies behind it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.console import Console
from rich.text import Text

from formalsimplex.cli import terminal
from formalsimplex.cli.report.analysis import print_analysis
from formalsimplex.cli.request import Request
from formalsimplex.cli.tableau import output as tableau_output
from formalsimplex.cli.tables import print_rest, print_rows
from formalsimplex.cli.terminal import counted, number
from formalsimplex.result import Iteration, Result, Status
from formalsimplex.tolerances import SHOWN_AS_BINDING

FRAME_LINES = 13  # The verdict, two headings with their column names, two notes of what was cut, and the prompt.
FEWEST_LINES = 10
UNASKED_ITERATIONS = 20
ANALYSIS_LINES = 200  # These were asked for, so they get more than a screen.
STOPPED = (Status.TIME_LIMIT, Status.ITERATION_LIMIT, Status.INTERRUPTED)
VERDICTS: dict[str, tuple[str, str]] = {
    "error": ("Error", "bold red"),
    Status.OPTIMAL: ("Optimal", "bold green"),
    Status.INFEASIBLE: ("Infeasible", "bold red"),
    Status.UNBOUNDED: ("Unbounded", "bold red"),
    Status.TIME_LIMIT: ("Stopped at the time limit", "bold yellow"),
    Status.ITERATION_LIMIT: ("Stopped at the iteration limit", "bold yellow"),
    Status.INTERRUPTED: ("Interrupted", "bold yellow"),
    Status.NUMERICAL_FAILURE: ("Numerical failure", "bold red"),
}


class ValueTable(NamedTuple):
    """A table of the `shown` variables or rows, with one quantity a column."""

    title: str
    noun: str
    names: Sequence[str]
    quantities: dict[str, Any]
    shown: NDArray[np.intp]


def print_title(request: Request) -> None:
    """Tell one model's report from the next."""
    screen = terminal.console()
    if request.position:
        screen.print()
    screen.print(terminal.text(f"==> {request.path} <==", "bold"), soft_wrap=True)


def print_unsolved(status: str) -> None:
    """The report of a model that an error or Ctrl-C kept from its solve."""
    terminal.console().print(Text.assemble(VERDICTS[status], ": not solved"))


def print_report(result: Result, request: Request) -> None:
    """The answer and its analysis come before the work that led to them."""
    screen = terminal.console()
    if request.steps:
        screen.print()
    _print_verdict(screen, result)
    _print_solution(screen, result, uncut=request.uncut)
    print_analysis(screen, result, explain=request.options.explain, limit=None if request.uncut else ANALYSIS_LINES)
    unasked = request.shows_work_unasked(result.model)
    if request.options.trace or (unasked and result.trace):
        _print_trace(screen, result, None if request.options.trace or request.uncut else UNASKED_ITERATIONS)
    if not request.steps and (request.tableau or (unasked and tableau_output.fits(screen, result))):
        tableau_output.show(screen, result)
    if advice := list(_advice(result, request)):
        screen.print()
        for sentence in advice:
            screen.print(terminal.text(sentence, "dim"))


def _advice(result: Result, request: Request) -> Iterator[str]:
    """Why a flag had no effect, and which flag would help next."""
    options, status = request.options, result.status
    if options.ranging and status != Status.OPTIMAL:
        yield "--ranging needs an optimum."
    if options.explain and status == Status.OPTIMAL:
        yield "--explain is for a model that is infeasible or unbounded."
    if not options.explain and status in (Status.INFEASIBLE, Status.UNBOUNDED):
        yield "Add --explain to see why. --json gives the certificate."
    if status in STOPPED and result.basis is not None:
        resuming = f"--read-basis {request.write_basis} resumes" if request.write_basis else "--write-basis saves it"
        yield f"That basis need not be feasible. {resuming}."
    if request.steps and options.rule is None and result.rule != "dantzig":
        yield "Other pivots than yours? Most textbooks take those of --rule dantzig."


def _print_verdict(screen: Console, result: Result) -> None:
    model = result.model
    screen.print(Text.assemble(VERDICTS[result.status], f": {_meaning(result)}"), soft_wrap=True)
    sizes = [counted(model.rows, "row"), counted(model.columns, "column"), counted(model.nonzeros, "nonzero")]
    facts = [model.sense, *sizes, *(["integrality relaxed"] if model.origin.relaxed else [])]
    screen.print(terminal.text(f"{model.name or 'Model'}: {', '.join(facts)}", "dim"))
    effort = f"{counted(result.iterations, 'iteration')} in {result.seconds:.3f} s"
    screen.print(terminal.text(f"{effort}: {result.method} method, {result.rule} rule", "dim"))


def _meaning(result: Result) -> str:
    if result.status == Status.OPTIMAL:
        exact = result.exact.objective if result.exact else None
        if exact is None or exact.denominator == 1:
            return f"objective {number(result.objective if exact is None else exact)}"
        return f"objective {number(exact)}, about {number(result.objective)}"
    if result.certificate is not None and result.certificate.kind == "crossed_bounds":
        return terminal.printable(f"the lower bound of {result.certificate.name} is above its upper bound")
    if result.status == Status.INFEASIBLE:
        return "no point meets all rows and bounds"
    if result.status == Status.UNBOUNDED:
        return f"the objective can {'rise' if result.model.sense == 'maximize' else 'fall'} without limit"
    if result.status == Status.NUMERICAL_FAILURE:
        return "no verdict could be confirmed on this model; --exact may settle it"
    if result.objective is None:
        return "no verdict yet"
    return f"objective {number(result.objective)} at the last basis"


def _print_solution(screen: Console, result: Result, *, uncut: bool) -> None:
    """The values that matter for this status. Unless `uncut`, they share one screen."""
    listings = [listing for listing in _listings(result, uncut) if len(listing.shown)]
    room = max(screen.height - FRAME_LINES, FEWEST_LINES)
    for listing in listings:
        others = sum(len(other.shown) for other in listings if other is not listing)
        lines = len(listing.shown) if uncut or len(listing.shown) <= FEWEST_LINES else max(room - others, room // 2)
        _print_listing(screen, listing, lines)
    if result.status == Status.OPTIMAL and result.x is not None and not (uncut or result.x.any()):
        screen.print("\nEvery variable is 0.")


def _listings(result: Result, uncut: bool) -> list[ValueTable]:
    model, numbers = result.model, result.exact or result
    values = {"value": numbers.x, "reduced cost": numbers.reduced_costs}
    rows = {"activity": numbers.activities, "dual": numbers.duals}
    if numbers.x is None or not (uncut or result.status == Status.OPTIMAL):
        return []
    if uncut:
        return [
            ValueTable("Variables", "variable", model.column_names, values, np.arange(model.columns)),
            ValueTable("Rows", "row", model.row_names, rows, np.arange(model.rows)),
        ]
    nonzero = np.flatnonzero(np.asarray(numbers.x) != 0)
    return [
        ValueTable("Nonzero variables", "variable", model.column_names, values, nonzero),
        ValueTable("Binding rows", "row", model.row_names, rows, _binding_rows(result)),
    ]


def _binding_rows(result: Result) -> NDArray[np.intp]:
    assert result.activities is not None and result.duals is not None
    model, activity = result.model, result.activities
    slack = np.minimum(activity - model.row_lower, model.row_upper - activity)
    return np.flatnonzero((slack <= SHOWN_AS_BINDING * (1 + np.abs(activity))) | (result.duals != 0))


def _print_listing(screen: Console, listing: ValueTable, lines: int) -> None:
    quantities: dict[str, Sequence[float | Fraction]] = {
        header: values for header, values in listing.quantities.items() if values is not None
    }
    rows = (
        [listing.names[index], *(number(values[index]) for values in quantities.values())]
        for index in listing.shown[:lines].tolist()
    )
    terminal.heading(screen, f"{listing.title} ({len(listing.shown):,} of {len(listing.names):,})")
    print_rows(screen, [listing.noun, *quantities], rows)
    print_rest(screen, len(listing.shown), lines, "--all or --json")


def _print_trace(screen: Console, result: Result, lines: int | None) -> None:
    """The first `lines` iterations, or all. A column that would say the same of each one is left out."""
    trace = result.trace or ()
    terminal.heading(screen, "Iterations on the presolved model" if result.presolved else "Iterations")
    if not trace:
        screen.print("None.")
        return
    words = {
        "": [str(count + 1) for count in range(len(trace))],
        "method": [step.method for step in trace] if any(step.method != result.method for step in trace) else None,
        "phase": [str(step.phase) for step in trace] if any(step.phase == 1 for step in trace) else None,
        "entering": [step.entering for step in trace],
        "leaving": ["(to its other bound)" if step.leaving == step.entering else step.leaving for step in trace],
        "flipped": list(map(_flipped, trace)) if any(step.flipped for step in trace) else None,
    }
    columns = {header: cells for header, cells in words.items() if cells is not None}
    labels = len(columns)
    columns["objective"] = [number(step.objective) for step in trace]
    if "phase" in columns:
        columns["infeasibility"] = [number(step.infeasibility) if step.phase == 1 else "" for step in trace]
    print_rows(screen, list(columns), list(zip(*columns.values(), strict=True))[:lines], labels)
    print_rest(screen, len(trace), lines, "--trace")


def _flipped(step: Iteration) -> str:
    return f"{step.flipped[0]} and {len(step.flipped) - 1} more" if len(step.flipped) > 1 else "".join(step.flipped)
