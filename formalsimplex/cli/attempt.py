"""One model of `fsimplex solve`, from its file to its printed answer."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import outputs, terminal, verdict
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.json_line import Named, json_line
from formalsimplex.cli.progress import SolveLog, SolveProgress
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.driver.solve import solve_with
from formalsimplex.io.errors import ReadError
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result, Status, result_dict
from formalsimplex.model.result_dict import unsolved_dict

if TYPE_CHECKING:
    from formalsimplex.cli.plot import path as plot_path
    from formalsimplex.cli.report import answer as report
    from formalsimplex.cli.tableau import output as tableau_output
    from formalsimplex.cli.tableau import steps
    from formalsimplex.io import basis_file, point_file
    from formalsimplex.model.editing import what_if
    from formalsimplex.textbook.position import Step
else:
    plot_path = lazy_module("formalsimplex.cli.plot.path")
    report = lazy_module("formalsimplex.cli.report.answer")
    tableau_output = lazy_module("formalsimplex.cli.tableau.output")
    steps = lazy_module("formalsimplex.cli.tableau.steps")
    basis_file = lazy_module("formalsimplex.io.basis_file")
    point_file = lazy_module("formalsimplex.io.point_file")
    what_if = lazy_module("formalsimplex.model.editing.what_if")


def answer(request: Request, interrupt: Interrupt) -> ExitCode:
    """Solve one model, print its answer and return its exit code. Errors go into the answer, and are not raised."""
    attempt = _Attempt(request)
    with attempt.catching(), interrupt.allowed():
        attempt.solve()
    interrupt.requested = attempt.cut_short = interrupt.requested or attempt.cut_short
    if attempt.result is not None:
        attempt.save(attempt.result, interrupt)
    return attempt.print()


def unanswered(request: Request, cause: str | None = None) -> ExitCode:
    """Print the answer for a model that was not solved: lost for this cause, or with none, skipped after Ctrl-C."""
    attempt = _Attempt(request)
    if cause is not None:
        attempt.note_error(ValueError(cause))
    return attempt.print()


class _Attempt:
    """The state of one model's turn: as much of its answer as there is so far."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.model: Model | None = None
        self.result: Result | None = None
        self.read_seconds: float | None = None
        self.warnings: list[str] = []
        self.additions: dict[str, Any] = {"tableau": None} if request.tableau else {}  # To the result's JSON.
        self.files = request.outputs  # Those that may still be written.
        self.path: plot_path.PivotPath | None = None
        self.cut_short = False
        if request.among_others and not request.as_json:
            report.print_title(request)

    @contextmanager
    def catching(self, passing: type[Exception] = BrokenPipeError) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            self.cut_short = True
        except passing:
            raise
        except Exception as problem:
            self.note_error(problem)

    def solve(self) -> None:
        request = self.request
        model, options = self._prepare()
        log = SolveLog(request.path) if request.log else None
        if log is not None:
            log.say(f"read in {self.read_seconds:.3f} s: {verdict.sizes(model)}")
            options = options._replace(on_stage=log.stage_ended)
        # What a user's rule prints must not land in the JSON.
        with log or SolveProgress() as progress, redirect_stdout(sys.stderr if request.as_json else sys.stdout):
            if request.steps:
                result = self._solve_in_steps(model, options._replace(on_progress=log))
            else:
                result = self._accept(solve_with(model, options._replace(on_progress=progress)))
        if log is not None:
            log.say(verdict.effort(result))
            log.say(verdict.headline(self._as_asked(result)))

    def _prepare(self) -> tuple[Model, Options]:
        request, options = self.request, self.request.options
        started = time.perf_counter()
        self.model = model = read_quietly(
            request.path, format=request.format, reader=request.reader, sense=request.sense, relax=options.relax
        )
        self.read_seconds = time.perf_counter() - started
        self._warn(*model.origin.warnings)
        if request.rhs or request.cost:
            self.additions["changes"] = what_if.changes_dict(request.rhs, request.cost)
            self.model = model = what_if.with_changes(model, request.rhs, request.cost)
        if request.as_json and (request.tableau or request.steps):
            outputs.check_tableau_size(model, request.layout)
        if request.read_basis is not None:
            options = options._replace(basis=basis_file.read_basis(request.read_basis))
        if request.read_solution is not None:
            options = options._replace(point=point_file.read_point(request.read_solution, model, request.path))
        self._check_files(model)
        if "plot" in self.files and model.columns == 2:
            self.path = plot_path.PivotPath(model)
            by_hand = options.crossover and not (options.presolve or options.barrier)
            options = options._replace(on_step=self.path.hear if by_hand else None)
        plots_trace = "plot" in self.files and self.path is None
        return model, options._replace(trace=options.trace or plots_trace or request.shows_work_unasked(model))

    def _check_files(self, model: Model) -> None:
        """Report the files that cannot be written, before the solve takes its time. It goes on without them."""
        for key, file in list(self.files.items()):
            with self._writing(key):
                outputs.check(key, file, model, self.request.layout)

    def _solve_in_steps(self, model: Model, options: Options) -> Result:
        def hear(step: Step) -> None:
            follower.hear(step)
            if self.path is not None:
                self.path.hear(step)

        as_json = self.request.as_json
        screen, file = None if as_json else terminal.console(), self.files.get("write_tableau")
        with steps.Follower(model, self.request.layout, screen=screen, path=file, keep=as_json) as follower:
            result = self._accept(solve_with(model, options._replace(on_step=hear)))
            follower.finish(self._as_asked(result))
        self.additions["steps"] = follower.records
        if follower.failure is not None:
            with self._writing("write_tableau"):
                raise follower.failure
        return result

    def _accept(self, result: Result) -> Result:
        self.result, self.cut_short = result, result.status == Status.INTERRUPTED
        return result

    def _as_asked(self, result: Result) -> Result:
        """The result without its fractions, unless --exact asked for them."""
        return result if self.request.options.exact else replace(result, exact=None)

    def save(self, result: Result, interrupt: Interrupt) -> None:
        """Write the files that were asked for. One that fails stops neither the others nor the answer."""
        request, result = self.request, self._as_asked(result)
        self._warn(*result.warnings)
        for key in ("write_basis", "write_solution", "write_conflict", "plot"):
            with self.catching():
                self._write(key, result)
        if request.tableau or (request.write_tableau and not request.steps):
            with self.catching(), interrupt.allowed():  # This may take long, so Ctrl-C skips it.
                if request.tableau and request.as_json:
                    self.additions["tableau"] = tableau_output.as_json(result, request.layout)
                if not request.steps:
                    self._write("write_tableau", result)

    def _write(self, key: str, result: Result) -> None:
        if key in self.files:
            with self._writing(key):
                self._warn(*outputs.write(key, self.files[key], result, self.request, self.path))

    @contextmanager
    def _writing(self, key: str) -> Iterator[None]:
        """Turn a failure to write this file into an error of the answer, and give the file up."""
        try:
            yield
        except (OSError, ValueError) as problem:
            file = self.files.pop(key)
            reason = getattr(problem, "strerror", None) or str(problem)
            self.note_error(
                ValueError(reason if reason.startswith("cannot write") else f"cannot write {file}: {reason}")
            )

    def _warn(self, *warnings: str) -> None:
        for warning in warnings:
            if warning not in self.warnings:
                self.warnings.append(warning)
                unplaced = self.request.among_others and not warning.startswith(self.request.path)
                terminal.warn(f"{self.request.path}: {warning}" if unplaced else warning)

    def note_error(self, problem: Exception) -> None:
        if isinstance(problem, ReadError):
            terminal.error(str(problem))
            error = {"message": problem.message, "line": problem.line, "file": problem.file}
        else:
            expected = isinstance(problem, ValueError | OSError | MemoryError)
            message = terminal.cause(problem) if expected else f"a fault in fsimplex, please report it: {problem!r}"
            terminal.error(f"{self.request.path}: {message}")
            error = {"message": message, "line": None, "file": self.request.path}
        self.additions.setdefault("error", error)

    def print(self) -> ExitCode:
        status = self.result.status if self.result else "error" if "error" in self.additions else Status.INTERRUPTED
        if self.request.as_json:
            print(json_line(self._as_dict(status)))
        elif status != "error" or self.request.among_others:  # A title is never left without a report.
            with self.catching(passing=OSError):  # A failing output is no fault of this model.
                if self.result is None:
                    report.print_unsolved(status)
                else:
                    request = self.request._replace(write_basis=self.files.get("write_basis"))
                    report.print_report(self._as_asked(self.result), request, self.warnings)
        sys.stdout.flush()
        if "error" in self.additions:
            return ExitCode.ERROR
        return ExitCode.INTERRUPTED if self.cut_short else ExitCode[status.upper()]

    def _as_dict(self, status: str) -> dict[str, Any]:
        result = self.result
        if result is not None and not self.request.options.trace:  # A plot may have needed one.
            result = replace(result, trace=None)
        fields = result_dict(result, Named) if result else unsolved_dict(status, self.model)
        fields.update(self.additions, file=self.request.path, warnings=self.warnings)
        fields["seconds"]["read"] = self.read_seconds
        return fields
