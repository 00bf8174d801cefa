"""Live progress on standard error: at a terminal one line that rewrites itself, and for `--log` plain lines."""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from typing import Self

from formalsimplex.cli import terminal
from formalsimplex.driver.log_lines import LogLines
from formalsimplex.model.progress import Progress

QUIET_SECONDS = 0.5  # Work that ends sooner would only flicker.
REDRAW_SECONDS = 0.1
USUAL_WIDTH = 80  # For a terminal that does not tell its own.


class StatusLine:
    """Drawn without rich, so that `--json` need not import it. The end of a `with` block erases it."""

    def __init__(self) -> None:
        self._due = time.monotonic() + QUIET_SECONDS
        self._drawn = 0

    def show(self, words: str) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + REDRAW_SECONDS
        line = terminal.printable(words).encode("ascii", "replace").decode()[: _room()]
        if line:
            print(f"\r{line:{self._drawn}}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)

    def erase(self) -> None:
        if self._drawn:
            print(f"\r{'':{self._drawn + len('^C')}}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.erase()


class SolveProgress(StatusLine):
    """Hears from a running solve."""

    def __init__(self) -> None:
        super().__init__()
        self.preamble = ""

    def __call__(self, progress: Progress) -> None:
        self.show(f"{self.preamble}{progress}")


class SolveLog(SolveProgress):
    """Every line stays, and names its model, since several may be solved at once."""

    def __init__(self, path: str) -> None:
        super().__init__()
        self._path, lines = path, LogLines(self.say)
        self._progressed, self.stage_ended = lines.progressed, lines.stage_ended

    def __call__(self, progress: Progress) -> None:
        self._progressed(progress)

    def say(self, words: str) -> None:
        """Write a line of the log at once, even in a worker whose other output is held back. Failures are ignored."""
        stream = sys.stderr.real if isinstance(sys.stderr, terminal.Recording) else sys.stderr
        with suppress(OSError):
            stream.write(terminal.printable(f"{self._path}: {words}") + "\n")
            stream.flush()


def _room() -> int:
    """How much fits on a line of standard error with the terminal's echo of Ctrl-C; 0 if it is no terminal."""
    try:
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or USUAL_WIDTH
    except (OSError, ValueError):
        return 0
    return max(columns - len("^C "), 0)
