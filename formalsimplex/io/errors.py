"""What reading and writing a model can raise or warn of."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

EXCERPT_WIDTH = 100  # A line may be a whole file long.
QUOTED_WIDTH = 60
NEEDS_ANOTHER_SOLVER = "a model with them needs another solver"


class ReadError(ValueError):
    """A file that cannot be used. It reads `FILE:LINE: cause`, with the line itself below.

    The arguments are also attributes: the name of the `file`, the number of the `line` or None, the `message` with the
    cause, and an `excerpt` of that line.
    """

    def __init__(self, file: str, line: int | None, message: str, excerpt: str = "") -> None:
        super().__init__(file, line, message, excerpt)
        self.file = file
        self.line = line
        self.message = message
        self.excerpt = excerpt

    def __str__(self) -> str:
        text = located(self.file, self.line, self.message)
        return f"{text}\n    {self.excerpt}" if self.excerpt else text


class FormatWarning(UserWarning):
    """A file was read or written, but perhaps not as its user expects."""


def located(file: str, line: int | None, message: str) -> str:
    return f"{file}: {message}" if line is None else f"{file}:{line}: {message}"


def quoted(word: str) -> str:
    """A user's word inside a message: short, and with no control character."""
    return repr(word if len(word) <= QUOTED_WIDTH else word[:QUOTED_WIDTH] + "...")


def and_more(count: int) -> str:
    """The tail of a message about the first of `count` like cases."""
    return f" (and {count - 1} more like it)" if count > 1 else ""


def row_named_twice(name: str) -> str:
    return f"two rows are named {quoted(name)}: rename one"


def unsupported(part: str) -> str:
    return f"{part} cannot be part of a linear program: {NEEDS_ANOTHER_SOLVER}"


NOT_LINEAR = unsupported("products and powers of variables (quadratic terms)")
ORDERED_SETS = unsupported("special ordered sets (SOS)")
NOT_EQUAL = "a linear program has no relation `not equal`"
END_IS_MISSING = "End is missing, so the file may be cut short"
INFINITE_COEFFICIENT = "a coefficient is infinite: only bounds and right-hand sides may be"
DECIMAL_COMMA = "a decimal comma: write a decimal point, and nothing between the thousands"


def number_fault(word: str) -> str:
    """Why this word, which stands where a number must, is none."""
    if word.lower().lstrip("+-").startswith("nan"):
        return f"{quoted(word)} is not a number (NaN): mend the data that this file was made from"
    if "," in word and word.strip("+-0123456789.,eE") == "":
        return f"{quoted(word)} has {DECIMAL_COMMA}"
    if not word[:1].isascii() and word[1:2].isdigit():
        return f"{quoted(word)} is not a number: its first character is not a plain minus sign or digit"
    return f"{quoted(word)} is not a number"


def warn_caller(messages: Iterable[str]) -> None:
    """Issue Python warnings that point at the line which called the public function."""
    for message in messages:
        warnings.warn(message, FormatWarning, stacklevel=3)
