"""What every command needs to speak to a terminal. rich is imported on first use, so `--json` never pays for it."""

from __future__ import annotations

import io
import math
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from enum import IntEnum
from typing import TYPE_CHECKING, NoReturn

import click

from formalsimplex.base.build import IS_COMPILED
from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.result_dict import fraction_text

if TYPE_CHECKING:
    from fractions import Fraction

    from rich import cells as rich_cells
    from rich import console as rich_console
    from rich import text as rich_text
    from rich.console import Console
else:
    rich_cells = lazy_module("rich.cells")
    rich_console = lazy_module("rich.console")
    rich_text = lazy_module("rich.text")

SHOWN_DIGITS = 10
UNLIMITED_WIDTH = 200  # Lines of a file or a pipe need not fit a screen, but a tableau's window has to end somewhere.


class ExitCode(IntEnum):
    """Each status of a solve has the member of its name."""

    OPTIMAL = 0
    ERROR = 1
    USAGE = 2
    INFEASIBLE = 3
    UNBOUNDED = 4
    TIME_LIMIT = 5
    ITERATION_LIMIT = 5
    CUTOFF = 5
    NUMERICAL_FAILURE = 6
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def printable(words: str) -> str:
    """`words` with every character that a terminal would obey, or hide, spelled as an escape."""
    if words.isprintable():
        return words
    return "".join(sign if sign.isprintable() else sign.encode("unicode_escape").decode() for sign in words)


def text(words: str, style: str = "") -> rich_text.Text:
    """A user's words as a table cell or a part of a line: never markup, never a control sequence."""
    return rich_text.Text(printable(words), style)


def csv_text(words: str) -> str:
    """The words as a CSV cell, with an apostrophe in front if a spreadsheet would take them for a formula."""
    words = printable(words)
    return f"'{words}" if words.lstrip().startswith(("=", "+", "-", "@")) else words


def number(value: float | Fraction | None, digits: int = SHOWN_DIGITS) -> str:
    """A fraction in full, a float to `digits` significant digits (never `-0`), and `-` for what is absent."""
    if value is None:
        return "-"
    if not isinstance(value, float):
        return fraction_text(value)
    return "-" if math.isnan(value) else f"{value + 0.0:.{digits}g}"


def in_full(value: float | Fraction) -> str:
    """For a file: the shortest decimal that gives the float back, or the fraction."""
    return repr(value + 0.0).removesuffix(".0") if isinstance(value, float) else number(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def console() -> Console:
    """A console that prints strings as they are. Draw in ASCII where its `options.ascii_only` is set."""

    class PlainConsole(rich_console.Console):
        @property
        def encoding(self) -> str:
            # Python writes UTF-8 in the C locale too, but who sets that locale does not expect lines drawn with it.
            in_c_locale = (os.environ.get("LC_ALL") or os.environ.get("LANG")) in ("C", "POSIX")
            return "ascii" if in_c_locale else super().encoding

        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    # On Windows rich would take a file or a pipe for an old console, which has fewer characters and one column less.
    is_old_console = None if sys.stdout.isatty() else False
    made = PlainConsole(markup=False, emoji=False, highlight=False, legacy_windows=is_old_console)
    if not made.is_terminal and "COLUMNS" not in os.environ:
        made.width = UNLIMITED_WIDTH
    return made


class Recording(io.StringIO):
    """Keeps what is written to `stdout` or `stderr`, under that name, in `writes`.

    It passes for the stream that it replaces, so that colours and characters are chosen for that one.
    """

    def __init__(self, stream: str, writes: list[tuple[str, str]]) -> None:
        super().__init__()
        self._stream, self.real, self._writes = stream, getattr(sys, stream), writes

    def write(self, text: str) -> int:
        if not isinstance(text, str):  # click tries bytes, to learn what kind of stream it has.
            raise TypeError("a text stream takes str")
        self._writes.append((self._stream, text))
        return len(text)

    def isatty(self) -> bool:
        return bool(self.real.isatty())

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return str(self.real.encoding)


def rendered(screen: Console, draw: Callable[[Console], None]) -> str:
    """What `draw` would print on standard output."""
    writes: list[tuple[str, str]] = []
    with redirect_stdout(Recording("stdout", writes)):
        draw(screen)
    return "".join(words for _, words in writes)


def scrolls(screen: Console, output: str) -> bool:
    """Whether the start of `output` is out of view once the prompt has followed it. A file or a pipe shows all."""
    if not (screen.is_terminal or "LINES" in os.environ):
        return False
    lines = (re.sub(r"\x1b\[[\d;]*m", "", line) for line in output.split("\n")[: screen.height + 1])
    return sum(max(math.ceil(rich_cells.cell_len(line) / screen.width), 1) for line in lines) > screen.height


def heading(screen: Console, title: str) -> None:
    """Open a section of a report."""
    screen.print()
    screen.print(text(title, "bold"))


def warn(*messages: str) -> None:
    for message in messages:
        _complain("warning", "yellow", message)


def error(message: str) -> None:
    _complain("error", "red", message)


def fail(problem: str | Exception) -> NoReturn:
    """Say why the input cannot be used, and end the command."""
    error(problem if isinstance(problem, str) else cause(problem))
    raise click.exceptions.Exit(ExitCode.ERROR)


def cause(problem: BaseException) -> str:
    """An exception in a user's words."""
    if isinstance(problem, OSError) and problem.strerror:
        return f"{problem.filename}: {problem.strerror}" if problem.filename else problem.strerror
    if isinstance(problem, MemoryError):
        return "there is not enough memory"
    return str(problem)


def is_compiled() -> bool:
    return IS_COMPILED


@contextmanager
def guarded_output() -> Iterator[None]:
    """End a command without a traceback after Ctrl-C, a closed pipe or a full disk, whatever the output's encoding."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            yield
        finally:
            _flush_or_discard_output()
    except KeyboardInterrupt:
        raise click.exceptions.Exit(ExitCode.INTERRUPTED) from None
    except BrokenPipeError:
        raise click.exceptions.Exit(ExitCode.CLOSED_PIPE) from None
    except (OSError, MemoryError) as problem:
        fail(problem)


def _flush_or_discard_output() -> None:
    try:
        click.echo(nl=False)
    except OSError:  # Python would try again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _complain(kind: str, colour: str, message: str) -> None:
    label = f"{kind}:" if os.environ.get("NO_COLOR") else click.style(f"{kind}:", fg=colour, bold=True)
    lines = (printable(line.expandtabs()) for line in message.split("\n"))
    click.echo(f"{label} " + "\n".join(lines), file=sys.stderr)
