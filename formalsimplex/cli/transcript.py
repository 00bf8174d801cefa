"""What a worker would have printed, kept until its model's turn."""

from __future__ import annotations

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from itertools import groupby
from typing import NamedTuple

from formalsimplex.cli.attempt import answer
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode


class Transcript(NamedTuple):
    code: ExitCode
    writes: list[tuple[str, str]]  # `stdout` or `stderr`, and the text.

    def replay(self) -> ExitCode:
        for stream, writes in groupby(self.writes, key=lambda write: write[0]):
            print("".join(text for _, text in writes), end="", file=getattr(sys, stream), flush=True)
        return self.code


class _Recording(io.StringIO):
    """Passes for the stream that it replaces, so that colours and characters are chosen for that one."""

    def __init__(self, stream: str, writes: list[tuple[str, str]]) -> None:
        super().__init__()
        self._stream, self._real, self._writes = stream, getattr(sys, stream), writes

    def write(self, text: str) -> int:
        if not isinstance(text, str):  # click tries bytes, to learn what kind of stream it has.
            raise TypeError("a text stream takes str")
        self._writes.append((self._stream, text))
        return len(text)

    def isatty(self) -> bool:
        return bool(self._real.isatty())

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return str(self._real.encoding)


def recorded_answer(request: Request, interrupt: Interrupt) -> Transcript:
    writes: list[tuple[str, str]] = []
    with redirect_stdout(_Recording("stdout", writes)), redirect_stderr(_Recording("stderr", writes)):
        return Transcript(answer(request, interrupt), writes)
