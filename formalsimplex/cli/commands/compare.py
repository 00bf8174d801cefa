"""`fsimplex compare`: race methods, rules and peers."""

from __future__ import annotations

import csv
import json
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, redirect_stdout
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.progress import SolveProgress
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.cli.workers import Lost, in_workers
from formalsimplex.comparison.experiment import DRAWS, DS, FSSE, SIZES
from formalsimplex.comparison.peers import PEERS, is_installed
from formalsimplex.comparison.plot import plot_format, write_plot
from formalsimplex.comparison.race import Conditions, Heat, Outcome, claims, failed, race
from formalsimplex.comparison.standings import RECORD_FIELDS, disagreements, records, standings
from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.options import METHODS, RULES, TABLEAU_FORMS
from formalsimplex.model.result import Status
from formalsimplex.model.result_dict import SCHEMA

if TYPE_CHECKING:
    from formalsimplex.cli.report import race as report
else:
    report = lazy_module("formalsimplex.cli.report.race")


def checked_runs(ctx: click.Context, param: click.Parameter, runs: tuple[str, ...]) -> tuple[str, ...]:
    for run in runs:
        method, colon, rule = run.partition(":")
        if run in PEERS and not is_installed(run):
            raise click.BadParameter(f"{run} is not installed: {PEERS[run]}.")
        if method in RULES or method.endswith(".py"):
            raise click.BadParameter(f"{run!r} is a rule: put a method before it, as in {'formal:' + run!r}.")
        if run not in PEERS and method not in METHODS:
            raise click.BadParameter(f"{run!r} is not METHOD[:RULE] ({', '.join(METHODS)}), {' or '.join(PEERS)}.")
        if colon:
            flags.RuleName().convert(rule, param, ctx)
    return tuple(dict.fromkeys(runs)) or (DS, FSSE)


def checked_sizes(ctx: click.Context, param: click.Parameter, sizes: str | None) -> list[tuple[int, int]]:
    return [] if sizes is None else [flags.Size().convert(size, param, ctx) for size in sizes.split(",")]


@click.command("compare")
@click.argument("models", metavar="[MODEL...]", nargs=-1, type=flags.FILE)
@click.option(
    "--run",
    "racers",
    multiple=True,
    callback=checked_runs,
    metavar="METHOD[:RULE]",
    help=f"A method with a rule as in solve, or highs or clp. Repeat it. Default: {DS} and {FSSE}.",
)
@click.option(
    "--sizes",
    callback=checked_sizes,
    metavar="MxP,...",
    help="Sizes of the paper's family. Default: its six.",
)
@click.option(
    "--runs",
    "draws",
    type=flags.POSITIVE_COUNT,
    metavar="N",
    help=f"Draws of each size ({DRAWS}), or solves of each file (1).",
)
@click.option("--seed", type=flags.COUNT, default=0, metavar="N", help="Seed of the first draw. Default: 0.")
@click.option("--jobs", type=flags.POSITIVE_COUNT, default=1, metavar="N", help="Race on N models at once.")
@click.option("--time-limit", type=flags.SECONDS, metavar="S", help="Stop each solve after S seconds.")
@click.option("--tableau-form", type=click.Choice(TABLEAU_FORMS), default="auto", help="For all of our runs.")
@click.option("--presolve", is_flag=True, help="Let our runs presolve and scale, as solve and the peers do.")
@click.option("--relax", is_flag=True, help="Race on the LP relaxations of integer models.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with a record for each solve.")
@click.option("--csv", "csv_file", type=flags.FILE, help="Write those records as CSV.")
@click.option("--plot", type=flags.FILE, help="Draw Figure 1 as .png or .svg. Needs matplotlib.")
@click.pass_context
def command(ctx: click.Context, /, racers: tuple[str, ...], jobs: int, as_json: bool, **given: Any) -> None:
    """Race methods, rules and other solvers.

    With no MODEL this is the paper's experiment: the dual simplex (DS) against the formal simplex with steepest edge
    (FSSE), on random dense models. The exit code is 6 if the runs disagree.

    \b
    Examples:
      fsimplex compare --plot figure.svg
      fsimplex compare --sizes 50x75 --run formal:steepest-edge --run formal:my_rule.py:MyRule
      fsimplex compare *.mps --run auto --run highs --presolve --time-limit 60
    """
    heats = _heats(given["models"], given["sizes"], given["draws"], given["seed"])
    conditions = Conditions(racers, **{key: given[key] for key in Conditions._fields if key in given})
    _check_before_racing(conditions, given["models"], given["csv_file"], given["plot"])
    interrupt = Interrupt()
    with interrupt.held():
        outcomes = list(_outcomes(heats, conditions, jobs, interrupt))
    if len(outcomes) < len(heats):
        terminal.warn(f"interrupted after {len(outcomes)} of {terminal.counted(len(heats), 'model')}")
    try:
        _write_files(outcomes, conditions, given["csv_file"], given["plot"])
    finally:
        _print(outcomes, conditions, as_json)
    ctx.exit(ExitCode.INTERRUPTED if len(outcomes) < len(heats) else _exit_code(outcomes))


def _heats(models: Sequence[str], sizes: Sequence[tuple[int, int]], draws: int | None, seed: int) -> list[Heat]:
    if models and sizes:
        raise click.UsageError("--sizes is for the paper's family: leave it out, or the models.")
    if flags.STANDARD_STREAM in models:
        raise click.UsageError("compare reads files, not standard input.")
    sources: Sequence[str | tuple[int, int]] = models or sizes or SIZES
    seeds = range(seed, seed + (draws or (1 if models else DRAWS)))
    return [Heat(source, each) for source in dict.fromkeys(sources) for each in seeds]


def _check_before_racing(conditions: Conditions, models: Sequence[str], csv_file: str | None, plot: str | None) -> None:
    flags.check_outputs([("--csv", csv_file), ("--plot", plot)], models)
    try:
        for file in filter(None, (csv_file, plot)):
            flags.check_writable(file)
        if plot:
            plot_format(plot)
        with redirect_stdout(sys.stderr):
            for rule in filter(None, (run.partition(":")[2] for run in conditions.runs)):
                resolve_rule(rule)
    except ValueError as problem:
        terminal.fail(problem)


def _outcomes(heats: Sequence[Heat], conditions: Conditions, jobs: int, interrupt: Interrupt) -> Iterator[Outcome]:
    """Yield the outcome of each heat, and print each distinct failure as it happens."""
    said = set()
    with SolveProgress() as status, closing(_raced(heats, conditions, jobs, interrupt, status)) as ends:
        for heat, end in zip(heats, ends, strict=False):
            if end is None:
                continue
            outcome = failed(heat, conditions, f"{heat.name}: {end.cause}") if isinstance(end, Lost) else end
            errors = [*outcome.errors, *map(_dispute, disagreements([outcome]))]
            for say, messages in ((terminal.warn, outcome.warnings), (terminal.error, errors)):
                for message in (message for message in messages if message not in said):
                    status.erase()
                    say(message)
                    said.add(message)
            yield outcome


def _raced(
    heats: Sequence[Heat], conditions: Conditions, jobs: int, interrupt: Interrupt, status: SolveProgress
) -> Generator[Outcome | Lost | None, None, None]:
    def show_progress(ended: int) -> None:
        status.preamble = f"{ended} of {len(heats)} models raced; "
        status.show(status.preamble.rstrip("; "))

    if jobs > 1:
        yield from in_workers(partial(_race, conditions, None), heats, jobs, interrupt, show_progress)
        return
    for ended, heat in enumerate(heats):
        show_progress(ended)
        yield _race(conditions, status, heat, interrupt)


def _race(conditions: Conditions, status: SolveProgress | None, heat: Heat, interrupt: Interrupt) -> Outcome | None:
    """Run one heat, or return None after Ctrl-C. What a user's rule prints goes to standard error."""
    try:
        with interrupt.allowed(), redirect_stdout(sys.stderr):
            return race(heat, conditions, status)
    except KeyboardInterrupt:
        return None
    except (ValueError, OSError, MemoryError) as problem:
        return failed(heat, conditions, terminal.cause(problem))


def _dispute(outcome: Outcome) -> str:
    return f"the runs disagree on {outcome.heat.name}: {claims(outcome.finishes)}"


def _write_files(outcomes: Sequence[Outcome], conditions: Conditions, csv_file: str | None, plot: str | None) -> None:
    if csv_file and outcomes:
        with atomic_write(csv_file) as stream:
            writer = csv.DictWriter(stream, RECORD_FIELDS)
            writer.writeheader()
            writer.writerows({**record, "model": terminal.csv_text(record["model"])} for record in records(outcomes))
    if plot and outcomes:
        write_plot(standings(outcomes), conditions.runs, plot)


def _print(outcomes: Sequence[Outcome], conditions: Conditions, as_json: bool) -> None:
    if as_json:
        settings = {key: value for key, value in conditions._asdict().items() if key != "runs"}
        race_dict = {"schema": SCHEMA, "agree": not disagreements(outcomes), **settings, "runs": records(outcomes)}
        print(json.dumps(race_dict, allow_nan=False))
    elif outcomes:
        report.print_report(outcomes, conditions)


def _exit_code(outcomes: Sequence[Outcome]) -> ExitCode:
    """The exit code of a race. A time-out is a finding, and does not count as a failure."""
    statuses = {finish.status for outcome in outcomes for finish in outcome.finishes.values()}
    if "error" in statuses:
        return ExitCode.ERROR
    if Status.NUMERICAL_FAILURE in statuses or disagreements(outcomes):
        return ExitCode.NUMERICAL_FAILURE
    return ExitCode.OPTIMAL
