"""`fsimplex compare`: race methods, rules and peers."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.cli.progress import SolveProgress
from formalsimplex.cli.racing.files import Files
from formalsimplex.cli.racing.function import Comparison
from formalsimplex.cli.racing.heats import check_rules, failures, heats_of, raced
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.comparison.experiment import DRAWS, DS, FSSE
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.racers import Racer, racers_of
from formalsimplex.comparison.standings import disagreements
from formalsimplex.model.options import TABLEAU_FORMS
from formalsimplex.model.result import Status

if TYPE_CHECKING:
    from formalsimplex.cli.report import race as report
else:
    report = lazy_module("formalsimplex.cli.report.race")


def checked_runs(ctx: click.Context, param: click.Parameter, runs: tuple[str, ...]) -> tuple[Racer, ...]:
    try:
        racers = racers_of(runs or (DS, FSSE))
    except ValueError as problem:
        raise click.BadParameter(f"{problem}.") from None
    for racer in racers:
        if racer.rule is not None:
            flags.RuleName().convert(racer.rule, param, ctx)
    return racers


def checked_sizes(ctx: click.Context, param: click.Parameter, sizes: str | None) -> list[tuple[int, int]]:
    return [] if sizes is None else [flags.Size().convert(size, param, ctx) for size in sizes.split(",")]


@click.command("compare")
@click.argument("models", metavar="[MODEL...]", nargs=-1, type=flags.FILE)
@click.option(
    "--run",
    "racers",
    multiple=True,
    callback=checked_runs,
    metavar="[LABEL=]METHOD[:RULE]",
    help=f"A method with a rule as in solve, or highs, clp, DS ({DS}) or FSSE ({FSSE}). Repeat it. "
    "Default: DS and FSSE.",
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
@click.option("--time-limit", type=flags.SECONDS, metavar="S", help="Stop each solve after S seconds of CPU time.")
@click.option("--iteration-limit", type=flags.COUNT, metavar="N", help="Stop each solve after N iterations.")
@click.option("--tableau-form", type=click.Choice(TABLEAU_FORMS), default="auto", help="For all of our runs.")
@click.option("--presolve", is_flag=True, help="Let each of our runs be at its best, as in solve, and not all alike.")
@click.option("--textbook", is_flag=True, help="Let our runs pivot as a textbook does, with no perturbation.")
@click.option("--relax", is_flag=True, help="Race on the LP relaxations of integer models.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with a record for each solve.")
@click.option("--csv", type=flags.FILE, help="Write those records as CSV, as each model ends.")
@click.option("--plot", type=flags.FILE, help="Draw Figure 1 as .png or .svg. Needs matplotlib.")
@click.option("--profile", type=flags.FILE, help="Draw performance profiles as .png, .svg or .pdf. Needs matplotlib.")
@click.option("--table", type=flags.FILE, help="Write the tables as .tex or .md.")
@click.pass_context
def command(ctx: click.Context, /, jobs: int, as_json: bool, **given: Any) -> None:
    """Race methods, rules and other solvers.

    With no MODEL this is the paper's experiment: the dual simplex (DS) against the formal simplex with steepest edge
    (FSSE), on random dense models. The exit code is 6 if the runs disagree.

    \b
    Examples:
      fsimplex compare --plot figure.svg
      fsimplex compare --sizes 50x75 --run DS --run 'mine=formal:rule.py:Rule(k=3)'
      fsimplex compare *.mps --run FSSE --run formal --profile p.pdf --table t.tex
      fsimplex compare *.mps --run auto --run highs --presolve --time-limit 60
    """
    models = given["models"]
    _check_usage(models, given["sizes"], given["presolve"] and given["textbook"])
    heats = heats_of(dict.fromkeys(models), given["sizes"], given["draws"], given["seed"])
    conditions = Conditions(*(given[key] for key in Conditions._fields))
    files = Files(*(given[key] for key in Files._fields))
    try:
        files.check(models)
        check_rules(conditions)
    except ValueError as problem:
        terminal.fail(problem)
    with SolveProgress() as status:
        outcomes = raced(heats, conditions, jobs, files, status, partial(_say_what_is_new, status, set()))
    if len(outcomes) < len(heats):
        terminal.warn(f"interrupted after {len(outcomes)} of {terminal.counted(len(heats), 'model')}")
    try:
        if outcomes:
            files.write(outcomes, conditions)
    finally:
        _print(outcomes, conditions, as_json)
    ctx.exit(ExitCode.INTERRUPTED if len(outcomes) < len(heats) else _exit_code(outcomes))


def _check_usage(models: Sequence[str], sizes: Sequence[tuple[int, int]], has_both_paths: bool) -> None:
    if models and sizes:
        raise click.UsageError("--sizes is for the paper's family: leave it out, or the models.")
    if flags.STANDARD_STREAM in models:
        raise click.UsageError("compare reads files, not standard input.")
    if has_both_paths:
        raise click.UsageError("--textbook and --presolve exclude each other.")


def _say_what_is_new(status: SolveProgress, said: set[str], outcome: Outcome) -> None:
    for say, messages in ((terminal.warn, outcome.warnings), (terminal.error, failures(outcome))):
        for message in (message for message in messages if message not in said):
            status.erase()
            say(message)
            said.add(message)


def _print(outcomes: Sequence[Outcome], conditions: Conditions, as_json: bool) -> None:
    if as_json:
        print(json.dumps(Comparison(outcomes, conditions).to_dict(), allow_nan=False))
    elif outcomes:
        report.print_report(terminal.console(), outcomes, conditions)


def _exit_code(outcomes: Sequence[Outcome]) -> ExitCode:
    """The exit code of a race. A time-out is a finding, and does not count as a failure."""
    statuses = {finish.status for outcome in outcomes for finish in outcome.finishes.values()}
    if "error" in statuses:
        return ExitCode.ERROR
    if Status.NUMERICAL_FAILURE in statuses or disagreements(outcomes):
        return ExitCode.NUMERICAL_FAILURE
    return ExitCode.OPTIMAL
