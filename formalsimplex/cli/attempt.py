"""One model of `fsimplex solve`, from its file to its printed answer."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from formalsimplex.cli import terminal
from formalsimplex.cli.flags import check_writable
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.json_line import Named, json_line
from formalsimplex.cli.progress import SolveProgress
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.io.errors import ReadError
from formalsimplex.io.reading import read_quietly
from formalsimplex.model import Model
from formalsimplex.options import Options
from formalsimplex.result import Result, Status, result_dict
from formalsimplex.result_dict import unsolved_dict
from formalsimplex.solver import solve_with


def answer(request: Request, interrupt: Interrupt) -> ExitCode:
    """Whatever goes wrong with this model ends up in its answer, so that the next one still gets its turn."""
    attempt = _Attempt(request)
    with attempt.catching(), interrupt.allowed():
        attempt.solve()
    interrupt.requested = attempt.cut_short = interrupt.requested or attempt.cut_short
    if attempt.result is not None:
        with attempt.catching():
            attempt.save_basis(attempt.result)
        if request.tableau or request.write_tableau:  # This may take long, so Ctrl-C skips it.
            with attempt.catching(), interrupt.allowed():
                attempt.save_tableau(attempt.result)
    return attempt.print()


def unanswered(request: Request, cause: str | None = None) -> ExitCode:
    """The answer for a model that was lost for this cause, or with none, whose turn Ctrl-C took."""
    attempt = _Attempt(request)
    if cause is not None:
        attempt.note_error(ValueError(cause))
    return attempt.print()


class _Attempt:
    """Holds as much of the answer as there is."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.model: Model | None = None
        self.result: Result | None = None
        self.read_seconds: float | None = None
        self.warnings: list[str] = []
        self.additions: dict[str, Any] = {"tableau": None} if request.tableau else {}  # To the result's JSON.
        self.cut_short = False
        if request.among_others and not request.as_json:
            from formalsimplex.cli.report.answer import print_title

            print_title(request)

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
        model, options = self._prepare()
        # What a user's rule prints must not land in the JSON.
        with redirect_stdout(sys.stderr if self.request.as_json else sys.stdout):
            if self.request.steps:
                self._solve_in_steps(model, options)
            else:
                with SolveProgress() as progress:
                    self._accept(solve_with(model, options._replace(on_progress=progress)))

    def _prepare(self) -> tuple[Model, Options]:
        request, options = self.request, self.request.options
        for file in filter(None, (request.write_basis, request.write_tableau)):
            check_writable(file)
        started = time.perf_counter()
        self.model = model = read_quietly(
            request.path, format=request.format, reader=request.reader, sense=request.sense, relax=options.relax
        )
        self.read_seconds = time.perf_counter() - started
        self._warn(*model.origin.warnings)
        if request.write_tableau or (request.as_json and (request.tableau or request.steps)):
            from formalsimplex.textbook.sheet import check_size

            check_size(model)
        if request.read_basis is not None:
            from formalsimplex.io.basis_file import read_basis

            options = options._replace(basis=read_basis(request.read_basis))
        return model, options._replace(trace=options.trace or request.shows_work_unasked(model))

    def _solve_in_steps(self, model: Model, options: Options) -> None:
        from formalsimplex.cli.tableau.steps import following

        as_json = self.request.as_json
        screen = None if as_json else terminal.console()
        with following(model, screen=screen, path=self.request.write_tableau, keep=as_json) as follower:
            follower.finish(self._accept(solve_with(model, options._replace(on_step=follower.hear))))
        self.additions["steps"] = follower.records

    def _accept(self, result: Result) -> Result:
        self.result, self.cut_short = result, result.status == Status.INTERRUPTED
        return result

    def save_basis(self, result: Result) -> None:
        self._warn(*result.warnings)
        if self.request.write_basis and self._has_basis(result, self.request.write_basis):
            from formalsimplex.io.basis_file import write_basis

            assert result.basis is not None
            write_basis(result.basis, self.request.write_basis)

    def save_tableau(self, result: Result) -> None:
        """In the JSON and in its file."""
        request = self.request
        if request.tableau and request.as_json:
            from formalsimplex.cli.tableau.output import as_json

            self.additions["tableau"] = as_json(result)
        if request.write_tableau and not request.steps and self._has_basis(result, request.write_tableau):
            from formalsimplex.cli.tableau.output import write

            write(result, request.write_tableau)

    def _has_basis(self, result: Result, file: str) -> bool:
        if result.basis is None:
            self._warn(f"{file} is not written: this solve ended without a basis")
        return result.basis is not None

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
            from formalsimplex.cli.report.answer import print_report, print_unsolved

            with self.catching(passing=OSError):  # A failing output is no fault of this model.
                if self.result is None:
                    print_unsolved(status)
                else:
                    print_report(self.result, self.request)
        sys.stdout.flush()
        if "error" in self.additions:
            return ExitCode.ERROR
        return ExitCode.INTERRUPTED if self.cut_short else ExitCode[status.upper()]

    def _as_dict(self, status: str) -> dict[str, Any]:
        fields = result_dict(self.result, Named) if self.result else unsolved_dict(status, self.model)
        fields.update(self.additions, file=self.request.path, warnings=self.warnings)
        fields["seconds"]["read"] = self.read_seconds
        return fields
