"""`fsimplex pivot`: its flags, and the lines that it reads."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.cli.help import LAYOUT, READING, GroupedCommand
from formalsimplex.io.reading import read_quietly

if TYPE_CHECKING:
    from formalsimplex.cli.pivot import dialogue
else:
    dialogue = lazy_module("formalsimplex.cli.pivot.dialogue")

PROMPT = "pivot> "


@click.command("pivot", cls=GroupedCommand, groups={"What to show": (LAYOUT,), "How to read": READING})
@click.argument("path", metavar="MODEL", type=flags.FILE)
def command(path: str, layout: str, maximize: bool, minimize: bool, **reading: Any) -> None:
    """Choose the pivots yourself, on tableaux in fractions.

    Type a variable to let it enter, or two to exchange them. formal turns to the formal tableau and back, and there are
    hint, undo and quit. It ends at a verdict or with its input, with the exit code 0.

    \b
    Examples:
      fsimplex pivot homework.txt --layout full
      printf 'x2\\nx1 r3\\n' | fsimplex pivot homework.txt
    """
    if path == flags.STANDARD_STREAM:
        raise click.UsageError("The pivots come from standard input, so MODEL must be a file.")
    sense = flags.chosen_sense(maximize, minimize)
    try:
        model = read_quietly(path, sense=sense, **reading)
    except ValueError as problem:
        terminal.fail(problem)
    warnings = list(model.origin.warnings)
    if len({objective.priority for objective in model.objectives}) > 1:
        warnings.append("the tableau has only the objectives of the highest priority")
    dialogue.Dialogue(terminal.console(), model, layout).run(_typed_lines(), warnings)


def _typed_lines() -> Iterator[str]:
    """Yield the lines of standard input. Each is printed too, unless a terminal has echoed it."""
    if sys.stdin is None:
        return
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")
    is_echoed = sys.stdin.isatty() and sys.stdout.isatty()
    if is_echoed:
        with suppress(ImportError):
            import_module("readline")  # It lets `input` edit a line, and recall earlier ones.
    while True:
        print()
        try:
            line = input(PROMPT).removeprefix("\ufeff").strip()
        except EOFError:
            print()
            return
        except KeyboardInterrupt:
            print()
            raise
        if not is_echoed:
            print(terminal.printable(line))
        yield line
