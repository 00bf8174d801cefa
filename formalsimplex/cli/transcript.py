"""What a worker would have printed, kept until its model's turn."""

from __future__ import annotations

import sys
from contextlib import redirect_stderr, redirect_stdout
from itertools import groupby
from typing import NamedTuple

from formalsimplex.cli.attempt import answer
from formalsimplex.cli.interrupt import Interrupt
from formalsimplex.cli.request import Request
from formalsimplex.cli.terminal import ExitCode, Recording


class Transcript(NamedTuple):
    code: ExitCode
    writes: list[tuple[str, str]]  # `stdout` or `stderr`, and the text.

    def replay(self) -> ExitCode:
        for stream, writes in groupby(self.writes, key=lambda write: write[0]):
            print("".join(text for _, text in writes), end="", file=getattr(sys, stream), flush=True)
        return self.code


def recorded_answer(request: Request, interrupt: Interrupt) -> Transcript:
    writes: list[tuple[str, str]] = []
    with redirect_stdout(Recording("stdout", writes)), redirect_stderr(Recording("stderr", writes)):
        return Transcript(answer(request, interrupt), writes)
