"""The kinds of value that the commands' flags take."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.base.lazy import fractions
from formalsimplex.io.formats import format_to_write
from formalsimplex.model.model import INFINITE_BOUND, Sense
from formalsimplex.model.options import RULES

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

STANDARD_STREAM = "-"  # As a file, standard input or output.
LARGEST_SIZE = 25_000_000  # Of M times N: a gigabyte of text. More is a slip of the finger.


class _File(click.Path):
    """Completes as a path, but checks nothing: one bad file must not stop the others."""

    def __init__(self) -> None:
        super().__init__(readable=False, allow_dash=True)
        self.name = "file"


class _Seconds(click.ParamType):  # type: ignore[type-arg]  # Generic only in the newest click.
    name = "seconds"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float | None:
        """Parse a time limit, with None for `inf`."""
        seconds: float = click.FloatRange(min=0).convert(click.FLOAT.convert(value, param, ctx), param, ctx)
        if math.isnan(seconds):
            self.fail(f"{value!r} is not a number of seconds.", param, ctx)
        return seconds if math.isfinite(seconds) else None


class RuleName(click.ParamType):  # type: ignore[type-arg]  # Generic only in the newest click.
    name = "name"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if value.endswith(".py"):
            self.fail(f"{value!r} needs the name of the rule's class after it, as in 'file.py:Class'.", param, ctx)
        if value not in RULES and ":" not in value:
            self.fail(f"{value!r} is not one of {', '.join(map(repr, RULES))}, or 'file.py:Class'.", param, ctx)
        return str(value)

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        return click.Choice(RULES).shell_complete(ctx, param, incomplete)


class Size(click.ParamType):  # type: ignore[type-arg]  # Generic only in the newest click.
    name = "MxN"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> tuple[int, int]:
        found = re.fullmatch(r"([1-9][0-9]{0,8})x([1-9][0-9]{0,8})", value.strip().lower())
        if not found:
            self.fail(f"{value!r} is not a size such as 50x75.", param, ctx)
        if int(found[1]) * int(found[2]) > LARGEST_SIZE:
            self.fail(f"{value} would have more than {LARGEST_SIZE:,} nonzeros.", param, ctx)
        return int(found[1]), int(found[2])


class Setting(click.ParamType):  # type: ignore[type-arg]  # Generic only in the newest click.
    """`NAME=V` with one number, or `NAME=FROM:TO` with two. The name may itself hold `=` and `:`."""

    name = "setting"

    def __init__(self, numbers: int) -> None:
        self._numbers = numbers

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> tuple[Any, ...]:
        name, _, rest = value.rpartition("=")
        try:
            numbers = [self._number(part) for part in rest.split(":")]
        except (ValueError, ArithmeticError):
            numbers = []
        if not name or len(numbers) != self._numbers:
            self.fail(f"{value!r} is not of the form {'NAME=90' if self._numbers == 1 else 'NAME=0:100'}.", param, ctx)
        if not all(abs(float(number)) < INFINITE_BOUND for number in numbers):
            self.fail(f"{value!r} needs finite numbers, below {INFINITE_BOUND:g}.", param, ctx)
        return name, *numbers

    def _number(self, words: str) -> float | fractions.Fraction:
        """Parse a decimal or a quotient. In a what-if, one that no float holds, such as `1/3`, stays a fraction."""
        if "/" not in words:
            return float(words)
        above, below = (fractions.Fraction(repr(float(part))) for part in words.split("/"))
        quotient = above / below
        rounded = float(quotient)
        return quotient if self._numbers == 1 and rounded and fractions.Fraction(repr(rounded)) != quotient else rounded


def checked_by(module: str) -> Callable[[click.Context, click.Parameter, str | None], str | None]:
    """A callback that checks a file's ending with `check_path` of this module, imported only if the flag is given."""

    def checked(ctx: click.Context, param: click.Parameter, file: str | None) -> str | None:
        if file is not None:
            try:
                import_module(f"formalsimplex.{module}").check_path(file)
            except ValueError as problem:
                raise click.BadParameter(str(problem)) from None
        return file

    return checked


FILE = _File()
SECONDS = _Seconds()
COUNT = click.IntRange(min=0)
POSITIVE_COUNT = click.IntRange(min=1)


def chosen_sense(maximize: bool, minimize: bool) -> Sense | None:
    if maximize and minimize:
        raise click.UsageError("--maximize and --minimize exclude each other.")
    return "maximize" if maximize else "minimize" if minimize else None


def output_format(out: str, to: str | None) -> str:
    """The format in which a model is to be written: that of `--to`, or else of the file's name."""
    try:
        return format_to_write(out, to)
    except ValueError as problem:
        raise click.UsageError(f"{problem}, or give --to.") from None


def check_outputs(outputs: Sequence[tuple[str, str | None]], models: Sequence[str]) -> None:
    """Raise UsageError if a flag's file would replace a model, or another flag's file."""
    given = [(flag, file) for flag, file in outputs if file is not None]
    taken = {os.path.realpath(model): "a model" for model in models} if given else {}
    for flag, file in given:
        if file in ("", STANDARD_STREAM):
            raise click.UsageError(f"{flag} needs the name of a file.")
        target = os.path.realpath(file)
        if target in taken:
            raise click.UsageError(f"{flag} would overwrite {file!r}, which is {taken[target]}.")
        taken[target] = "another output of this command"


def check_writable(file: str) -> None:
    """Raise ValueError now, not after the long work whose result the file is to hold."""
    if file == STANDARD_STREAM:
        return
    folder = os.path.dirname(file) or os.curdir
    if os.path.isdir(file):
        raise ValueError(f"cannot write {file}: it is a folder")
    if not os.path.isdir(folder):
        raise ValueError(f"cannot write {file}: there is no folder {folder}")
    if not os.access(file if os.path.exists(file) else folder, os.W_OK):
        raise ValueError(f"cannot write {file}: permission denied")
