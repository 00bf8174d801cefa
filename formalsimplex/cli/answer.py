"""One model of `fsimplex solve`, from its file to its printed answer."""

from __future__ import annotations

import json
import sys
import time
from contextlib import redirect_stdout
from typing import Any

from formalsimplex.cli import terminal
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.progress import SolveProgress
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.io.errors import ReadError
from formalsimplex.io.reading import read
from formalsimplex.model import Model
from formalsimplex.result import Result, Status
from formalsimplex.result_dict import unsolved_dict
from formalsimplex.solver import solve_with


def answer(request: Request, interrupt: Interrupt) -> ExitCode:
    """Whatever goes wrong with this model ends up in its answer, so that the next one still gets its turn."""
    attempt = _Attempt(request)
    try:
        with interrupt.allowed():
            attempt.run()
    except KeyboardInterrupt:
        pass
    except BrokenPipeError:
        raise
    except Exception as problem:
        attempt.note_error(problem)
    interrupt.requested |= attempt.status == Status.INTERRUPTED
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
        self.error: dict[str, Any] | None = None

    @property
    def status(self) -> str:
        return self.result.status if self.result else "error" if self.error else Status.INTERRUPTED

    def run(self) -> None:
        request, started = self.request, time.perf_counter()
        self.model = read(
            request.path, format=request.format, reader=request.reader, sense=request.sense, relax=request.options.relax
        )
        self.read_seconds = time.perf_counter() - started
        self.warn(*self.model.origin.warnings)
        # What a user's rule prints must not land in the JSON.
        with SolveProgress(live=True) as progress, redirect_stdout(sys.stderr if request.as_json else sys.stdout):
            self.result = solve_with(self.model, request.options._replace(on_progress=progress))
        self.warn(*self.result.warnings)

    def warn(self, *warnings: str) -> None:
        for warning in warnings:
            if warning not in self.warnings:
                self.warnings.append(warning)
                terminal.warn(warning)

    def note_error(self, problem: Exception) -> None:
        if isinstance(problem, ReadError):
            terminal.error(str(problem))
            self.error = {"message": problem.message, "line": problem.line}
            return
        expected = isinstance(problem, ValueError | OSError | MemoryError)
        message = terminal.cause(problem) if expected else f"a fault in fsimplex, please report it: {problem!r}"
        terminal.error(f"{self.request.path}: {message}")
        self.error = {"message": message, "line": None}

    def print(self) -> ExitCode:
        print(json.dumps(self.as_dict(), allow_nan=False, check_circular=False), flush=True)
        return ExitCode.ERROR if self.error else ExitCode[self.status.upper()]

    def as_dict(self) -> dict[str, Any]:
        fields = self.result.to_dict() if self.result else unsolved_dict(self.status, self.model)
        fields.update(file=self.request.path, warnings=self.warnings)
        fields["seconds"]["read"] = self.read_seconds
        if self.error:
            fields["error"] = self.error
        return fields
