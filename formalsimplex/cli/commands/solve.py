"""`fsimplex solve`: its flags, and the way through several models."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags
from formalsimplex.cli.attempt import answer, unanswered
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.progress import StatusLine
from formalsimplex.cli.request import Request, requests_for
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.io.formats import FORMATS, READERS
from formalsimplex.model.options import METHODS, RULES, TABLEAU_FORMS

if TYPE_CHECKING:
    from formalsimplex.cli import transcript, workers
else:
    transcript = lazy_module("formalsimplex.cli.transcript")
    workers = lazy_module("formalsimplex.cli.workers")


@click.command("solve")
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=flags.FILE)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="auto, the default, picks the primal or the formal tableau; dual is the classical baseline.",
)
@click.option(
    "--rule",
    type=flags.RuleName(),
    help=f"{', '.join(RULES)}, or your own as file.py:Class. Default: dantzig for dual, otherwise the fastest.",
)
@click.option("--tableau-form", type=click.Choice(TABLEAU_FORMS), default="auto", help="How the tableau is stored.")
@click.option(
    "--presolve/--no-presolve",
    default=None,
    help="Simplify the model first, as is done for large ones, or never do.",
)
@click.option(
    "--barrier/--no-barrier",
    default=None,
    help="Start from an interior point, or never do. By default it competes with the pivots.",
)
@click.option("--textbook", is_flag=True, help="Pivot as by hand, on the model as it is written.")
@click.option("--exact", is_flag=True, help="Answer in fractions, from the decimals as written.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a model, each on one line.")
@click.option("--all", "uncut", is_flag=True, help="List every variable and row, not a screenful of the active ones.")
@click.option("--trace", is_flag=True, help="Show every iteration.")
@click.option("--tableau", is_flag=True, help="Show the final tableau.")
@click.option("--steps", is_flag=True, help="Show every tableau on the way. Implies --textbook.")
@click.option(
    "--write-tableau",
    type=flags.FILE,
    callback=flags.checked_by("cli.tableau.output"),
    help="Write the whole final tableau, or with --steps all of them, as .csv, .md or .tex.",
)
@click.option(
    "--write-solution",
    type=flags.FILE,
    callback=flags.checked_by("cli.report.solution_file"),
    help="Write each column's and row's value, bounds, status and price as .csv, with --ranging its range too.",
)
@click.option(
    "--plot",
    type=flags.FILE,
    callback=flags.checked_by("compare.plot"),
    help="Draw as .png or .svg: with two variables the region and the pivots, with more the objective's progress.",
)
@click.option("--log", is_flag=True, help="Print progress and stages as plain lines on standard error.")
@click.option("--ranging", is_flag=True, help="Show how far each cost and right-hand side can move.")
@click.option("--explain", is_flag=True, help="Show why a model is infeasible or unbounded.")
@click.option("--repair", is_flag=True, help="Show the least move of right-hand sides that makes the model feasible.")
@click.option("--hold", multiple=True, metavar="PATTERN", help="Rows that --repair may not move, such as 'flow_*'.")
@click.option("--optima", type=flags.POSITIVE_COUNT, metavar="N", help="Is the optimum unique? List up to N of them.")
@click.option(
    "--rhs",
    multiple=True,
    type=flags.Setting(1),
    metavar="ROW=V",
    help="What if this right-hand side were V, such as 9 or 17/2? Repeat it.",
)
@click.option(
    "--cost", multiple=True, type=flags.Setting(1), metavar="COLUMN=V", help="What if this cost were V? Repeat it."
)
@click.option("--read-basis", type=flags.FILE, help="Start from this basis (MPS basis format).")
@click.option("--read-solution", type=flags.FILE, help="Start from this point: CSV with name and value, or JSON.")
@click.option("--write-basis", type=flags.FILE, help="Save the last basis, also after a limit or Ctrl-C.")
@click.option("--maximize", is_flag=True, help="Maximize, whatever the file says.")
@click.option("--minimize", is_flag=True, help="Minimize, whatever the file says.")
@click.option("--relax", is_flag=True, help="Solve the LP relaxation of an integer model.")
@click.option("--format", type=click.Choice(FORMATS), help="The models' format. Default: from the content.")
@click.option("--reader", type=click.Choice(READERS), help="Default: FSIMPLEX_READER, or auto (pulp up to 250 kB).")
@click.option("--time-limit", type=flags.SECONDS, metavar="S", help="Stop each solve after S seconds.")
@click.option("--iteration-limit", type=flags.COUNT, metavar="N", help="Stop each solve after N iterations.")
@click.option("--seed", type=flags.COUNT, default=0, metavar="N", help="Seed of the perturbation. Default: 0.")
@click.option("--jobs", type=flags.POSITIVE_COUNT, default=1, metavar="N", help="Solve N models at once.")
@click.option(
    "--threads",
    type=flags.POSITIVE_COUNT,
    metavar="N",
    help="Use at most N threads for one model. Default: the cores, up to 8, and 1 under --jobs.",
)
@click.pass_context
def command(ctx: click.Context, /, models: tuple[str, ...], jobs: int, **given: Any) -> None:
    """Solve linear programs from typed algebra, a table, MPS, LP or PuLP JSON.

    A MODEL may be compressed, and - is standard input. In a FILE, {name} stands for the model's file name without
    its folder and endings.

    \b
    Examples:
      fsimplex solve diet.lp --ranging
      fsimplex solve homework.lp --method formal --rule dantzig --exact --steps
      fsimplex solve homework.lp --plot region.png --write-solution answer.csv
      fsimplex solve *.mps --json --jobs 2 --write-basis '{name}.bas'

    \b
    Exit codes (of several models, the first that is not 0):
      0 optimal, 1 unusable input, 2 wrong usage, 3 infeasible, 4 unbounded,
      5 time or iteration limit, 6 numerical failure, 130 interrupted
    """
    if jobs > 1 and given["threads"] is None:
        given["threads"] = 1
    requests = requests_for(models, given)
    interrupt = Interrupt()
    with interrupt.held():
        if jobs == 1 or len(requests) == 1 or flags.STANDARD_STREAM in models:  # A worker has no standard input.
            codes = list(_one_by_one(requests, interrupt))
        else:
            codes = list(_side_by_side(requests, jobs, interrupt))
        codes += [unanswered(request) for request in requests[len(codes) :]]
    ctx.exit(next((code for code in codes if code), ExitCode.OPTIMAL))


def _one_by_one(requests: Sequence[Request], interrupt: Interrupt) -> Iterator[ExitCode]:
    for request in requests:
        if interrupt.requested:
            return
        yield answer(request, interrupt)


def _side_by_side(requests: Sequence[Request], jobs: int, interrupt: Interrupt) -> Iterator[ExitCode]:
    def show_progress(ended: int) -> None:
        status.show(f"{ended} of {len(requests)} models solved")

    ends = workers.in_workers(transcript.recorded_answer, requests, jobs, interrupt, show_progress)
    with StatusLine() as status, closing(ends):
        for request, outcome in zip(requests, ends, strict=False):
            status.erase()
            yield unanswered(request, outcome.cause) if isinstance(outcome, workers.Lost) else outcome.replay()
