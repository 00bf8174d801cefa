"""The answer of `fsimplex solve` for people: the verdict first, then what lies behind it."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.text import Text

from formalsimplex.cli import terminal, verdict
from formalsimplex.cli.report.analysis import print_analysis
from formalsimplex.cli.report.as_read import print_as_read
from formalsimplex.cli.report.questions import print_objectives, print_questions
from formalsimplex.cli.report.remarks import remarks_on_optimum
from formalsimplex.cli.report.trace import print_trace
from formalsimplex.cli.report.values import print_values
from formalsimplex.cli.request import Request
from formalsimplex.cli.solution import solution_of
from formalsimplex.cli.tableau import output as tableau_output
from formalsimplex.model.result import Result, Status
from formalsimplex.simplex.budget import LIMITS
from formalsimplex.textbook.sheets import has_tableau

# The verdict and its proof, two headings with their column names, two notes of what was cut, a remark, the prompt.
FRAME_LINES = 16
FEWEST_LINES = 8
UNASKED_ITERATIONS = 20  # Of more, only the first and the last few are shown.
STAGES_SECONDS = 1.0  # A longer solve says where its time went.


def print_title(request: Request) -> None:
    """Print the line that separates one model's report from the last."""
    screen = terminal.console()
    if request.position:
        screen.print()
    screen.print(terminal.text(f"==> {request.path} <==", "bold"), soft_wrap=True)


def print_unsolved(status: str) -> None:
    """The report of a model that an error or Ctrl-C kept from its solve."""
    print_headline(terminal.console(), status, "not solved")


def print_report(result: Result, request: Request, warnings: Sequence[str]) -> None:
    """Print the report: the answer and its analysis, then the work. `warnings` have been printed above.

    A report that is taller than the screen shows only its end. So it ends with the warnings and the verdict once more,
    and work that nobody asked for goes before the answer.
    """
    screen, report = terminal.console(), _Report(result, request, warnings)
    warned, top, answer, work, advice = (
        terminal.rendered(screen, section)
        for section in (report.warnings, report.top, report.answer, report.work, report.advice)
    )
    sections = [top, answer, work, advice]
    scrolls = terminal.scrolls(screen, "".join([warned, *sections]))
    if scrolls and not (request.options.trace or request.tableau):
        sections = [top, work, answer, advice]
    if scrolls or (warnings and request.steps):  # The steps stand between the warnings and the report.
        sections.append(terminal.rendered(screen, report.verdict_again))
    sys.stdout.writelines(sections)


class _Report:
    """Each method prints one section."""

    def __init__(self, result: Result, request: Request, warnings: Sequence[str]) -> None:
        self._result, self._request, self._solution = result, request, solution_of(result)
        self._warnings = warnings

    def warnings(self, screen: Console) -> None:
        for warning in self._warnings:
            screen.print(Text.assemble(("warning:", "bold yellow"), f" {terminal.printable(warning)}"))

    def top(self, screen: Console) -> None:
        result = self._result
        if self._request.steps:
            screen.print()
        print_as_read(screen, result.model)
        print_headline(screen, result.status, verdict.meaning(result))
        self._print_standing(screen)
        screen.print(terminal.text(f"{result.model.name or 'Model'}: {verdict.sizes(result.model)}", "dim"))
        screen.print(terminal.text(verdict.effort(result), "dim"))
        if result.seconds > STAGES_SECONDS:
            screen.print(terminal.text(verdict.stages(result), "dim"))
        kinds = (("right-hand side", self._request.rhs), ("cost", self._request.cost))
        if changes := [
            f"the {kind} of {name} is {terminal.number(value)}"
            for kind, given in kinds
            for name, value in given.items()
        ]:
            screen.print(terminal.text(f"What if {', '.join(changes)}."))

    def verdict_again(self, screen: Console) -> None:
        screen.print()
        self.warnings(screen)
        print_headline(screen, self._result.status, verdict.meaning(self._result))
        self._print_standing(screen)

    def answer(self, screen: Console) -> None:
        result, solution, uncut = self._result, self._solution, self._request.uncut
        room = None if uncut else max(screen.height - FRAME_LINES, FEWEST_LINES)
        print_objectives(screen, result)
        if solution is not None and (uncut or result.status == Status.OPTIMAL):
            print_values(screen, result.model, solution, room)
        if solution is not None and result.status == Status.OPTIMAL:
            _print_paragraph(screen, list(remarks_on_optimum(result, solution)))
        print_analysis(screen, result, self._request.options, room)
        print_questions(screen, result, room)

    def work(self, screen: Console) -> None:
        result, request, layout = self._result, self._request, self._request.layout
        unasked = request.shows_work_unasked(result.model)
        if request.options.trace or (unasked and result.trace):
            print_trace(screen, result, None if request.options.trace or request.uncut else UNASKED_ITERATIONS)
        if request.tableau and not request.steps:
            tableau_output.show(screen, result, layout)
        elif (
            unasked and has_tableau(result) and (request.names_a_method or tableau_output.fits(screen, result, layout))
        ):
            tableau_output.show(screen, result, layout, glimpse=True)

    def advice(self, screen: Console) -> None:
        _print_paragraph(screen, list(_advice(self._result, self._request)), "dim")

    def _print_standing(self, screen: Console) -> None:
        for sentence in verdict.standing(self._result, self._solution):
            screen.print(terminal.text(sentence))


def print_headline(screen: Console, status: str, meaning: str) -> None:
    colour = "green" if status == Status.OPTIMAL else "yellow" if status in (*LIMITS, Status.CUTOFF) else "red"
    title = verdict.TITLES[status], f"bold {colour}"
    screen.print(Text.assemble(title, f": {terminal.printable(meaning)}"))


def _print_paragraph(screen: Console, sentences: Sequence[str], style: str = "") -> None:
    if sentences:
        screen.print()
    for sentence in sentences:
        screen.print(terminal.text(sentence, style))


def _advice(result: Result, request: Request) -> Iterator[str]:
    """Why a flag had no effect, and which flag would help next."""
    options, status = request.options, result.status
    if options.ranging and status != Status.OPTIMAL:
        yield "--ranging needs an optimum."
    if options.explain and status == Status.OPTIMAL and request.write_conflict is None:
        yield "--explain is for a model that is infeasible or unbounded."
    if options.optima and status != Status.OPTIMAL:
        yield "--optima needs an optimum."
    if options.repair and status in (Status.OPTIMAL, Status.UNBOUNDED):
        yield "--repair has nothing to do: the model is feasible."
    if not options.explain and status in (Status.INFEASIBLE, Status.UNBOUNDED):
        yield "Add --explain to see why. --json gives the certificate."
    if not options.repair and status == Status.INFEASIBLE:
        yield "Add --repair for the least change that makes it feasible."
    if status in LIMITS and result.basis is not None and options.crossover:
        saved = request.write_basis
        yield f"--read-basis {saved} resumes." if saved else "--write-basis saves the basis, and --read-basis resumes."
    shows_work = options.trace or request.tableau or request.steps or request.shows_work_unasked(result.model)
    if request.names_a_method and options.crossover and not shows_work:
        yield "--trace shows the iterations, and --tableau or --write-tableau FILE the final tableau."
    if request.steps and options.rule is None and result.rule != "dantzig":
        yield "Other pivots than yours? Most textbooks take those of --rule dantzig."
