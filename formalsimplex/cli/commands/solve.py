"""`fsimplex solve`: its flags, and the way through several models."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

import click
from click import Option

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags
from formalsimplex.cli.attempt import answer, unanswered
from formalsimplex.cli.help import LAYOUT, READING, GroupedCommand
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.progress import StatusLine
from formalsimplex.cli.request import Request, requests_for
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.model.options import METHODS, RULES, TABLEAU_FORMS

if TYPE_CHECKING:
    from formalsimplex.cli import transcript, workers
else:
    transcript = lazy_module("formalsimplex.cli.transcript")
    workers = lazy_module("formalsimplex.cli.workers")


def _switch(*names: str, help: str) -> Option:
    return Option(names, is_flag=True, help=help)


def _choice(name: str, choices: Sequence[str], help: str) -> Option:
    """A flag that takes one of some words. The first is its default."""
    return Option([name], type=click.Choice(choices), default=choices[0], metavar="NAME", help=help)


def _file(name: str, help: str, checked_by: str | None = None) -> Option:
    return Option([name], type=flags.FILE, callback=flags.checked_by(checked_by) if checked_by else None, help=help)


SOLVING = (
    _choice("--method", METHODS, "auto (default), formal, primal or dual."),
    Option(
        ["--rule"],
        type=flags.RuleName(),
        help=f"{', '.join(RULES)}, or your own as file.py:Class or 'file.py:Class(depth=3)'.",
    ),
    _switch("--textbook", help="Pivot as by hand, on the model as it is written."),
    _switch("--exact", help="Answer in fractions."),
    Option(["--presolve/--no-presolve"], default=None, help="Simplify the model first, or never do."),
    Option(["--barrier/--no-barrier"], default=None, help="Start from an interior point, or never do."),
    _switch("--no-crossover", help="Answer with the interior point, and no basis."),
    _choice("--tableau-form", TABLEAU_FORMS, "Storage: auto (default), dense or sparse."),
    _file("--read-basis", "Start from a basis, in MPS or HiGHS format."),
    _file("--read-solution", "Start from a point, ours or another solver's."),
    Option(["--seed"], type=flags.COUNT, default=0, metavar="N", help="Seed of the perturbation. Default: 0."),
)
LIMITS = (
    Option(["--time-limit"], type=flags.SECONDS, metavar="S", help="Stop each solve after S seconds."),
    Option(["--iteration-limit"], type=flags.COUNT, metavar="N", help="Stop each solve after N iterations."),
    Option(["--cutoff"], type=float, metavar="V", help="Stop once the optimum is no better than V."),
    Option(["--threads"], type=flags.POSITIVE_COUNT, metavar="N", help="Use at most N threads for one model."),
    Option(["--jobs"], type=flags.POSITIVE_COUNT, default=1, metavar="N", help="Solve N models at once."),
)
QUESTIONS = (
    _switch("--ranging", help="How far can each cost and right-hand side move?"),
    _switch("--explain", help="Why is the model infeasible or unbounded?"),
    _switch("--repair", help="What least change makes it feasible?"),
    Option(["--hold"], multiple=True, metavar="PATTERN", help="Rows that --repair and --explain take as given."),
    Option(["--optima"], type=flags.POSITIVE_COUNT, metavar="N", help="Is the optimum unique? List up to N."),
    Option(["--rhs"], multiple=True, type=flags.Setting(1), metavar="ROW=V", help="What if this limit were V?"),
    Option(["--cost"], multiple=True, type=flags.Setting(1), metavar="COLUMN=V", help="What if this cost were V?"),
)
SHOWING = (
    _switch("--json", "as_json", help="One JSON object a model, each on one line."),
    _switch("--all", "uncut", help="Every variable and row, with no list cut short."),
    _switch("--log", help="Progress, as plain lines on standard error."),
    _switch("--trace", help="Every iteration."),
    _switch("--tableau", help="The final tableau."),
    _switch("--steps", help="Every tableau on the way. Implies --textbook."),
    LAYOUT,
)
WRITING = (
    _file("--write-solution", "The answer as .csv, or as .sol for other solvers.", "cli.report.solution_file"),
    _file("--write-basis", "The last basis, also after a limit or Ctrl-C."),
    _file("--write-tableau", "Whole tableaux, as .csv, .md or .tex.", "cli.tableau.output"),
    _file("--write-conflict", "The conflict as a model. Implies --explain.", "cli.conflict_file"),
    _file("--plot", "The region, or the solve's course: .png or .svg.", "comparison.plot"),
)
GROUPS = {
    "How to solve": SOLVING,
    "Limits": LIMITS,
    "Questions": QUESTIONS,
    "What to show": SHOWING,
    "What to write ({name} in a FILE stands for the model's name)": WRITING,
    "How to read": READING,
}


@click.command("solve", cls=GroupedCommand, groups=GROUPS)
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=flags.FILE)
@click.pass_context
def command(ctx: click.Context, /, models: tuple[str, ...], jobs: int, **given: Any) -> None:
    """Solve linear programs from typed algebra, a table, MPS, LP or PuLP JSON.

    A MODEL may be compressed, and - is standard input. Exit codes: 0 optimal, 1 unusable input, 2 wrong usage,
    3 infeasible, 4 unbounded, 5 limit or cutoff, 6 numerical failure, 130 interrupted.

    \b
    Examples:
      fsimplex solve diet.lp --ranging --write-solution answer.csv
      fsimplex solve homework.lp --method formal --rule dantzig --exact --steps
      fsimplex solve *.mps --json --jobs 2 --write-basis '{name}.bas'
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
