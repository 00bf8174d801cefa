"""What a worker would have printed, kept until its model's turn."""

from __future__ import annotations

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, NamedTuple

from formalsimplex.cli.answer import answer
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode


class Transcript(NamedTuple):
    code: ExitCode
    output: str
    messages: str

    def replay(self) -> ExitCode:
        print(self.messages, end="", file=sys.stderr, flush=True)
        print(self.output, end="", flush=True)
        return self.code


class _Recording(io.StringIO):
    """Passes for the stream that it replaces, so that colours and characters are chosen for that one."""

    def __init__(self, stream: Any) -> None:
        super().__init__()
        self._stream = stream

    def isatty(self) -> bool:
        return bool(self._stream.isatty())

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return str(self._stream.encoding)


def recorded_answer(request: Request, interrupt: Interrupt) -> Transcript:
    with redirect_stdout(_Recording(sys.stdout)) as output, redirect_stderr(_Recording(sys.stderr)) as messages:
        code = answer(request, interrupt)
    return Transcript(code, output.getvalue(), messages.getvalue())
