"""Name the likely cause when a token of an LP file is not what its grammar expects."""

from __future__ import annotations

import re

from formalsimplex.io.errors import DECIMAL_COMMA, NOT_EQUAL, NOT_LINEAR, ReadError, number_fault
from formalsimplex.io.text import Text

REACH = 40  # How many bytes before the token are looked at.
# Patterns for the text up to the end of the token before, and for the text from the unexpected token on.
Cause = tuple[bytes, bytes, str]
ALGEBRA = "--format textbook reads algebra as a page has it"
IN_BOTH_DIALECTS: tuple[Cause, ...] = (
    (rb"\d$", rb",\d", DECIMAL_COMMA),
    (rb"[^\d\s.*+/-]\d*$", rb"\*\s*[\d.]", "a coefficient stands before its variable: write 3 x or 3 * x"),
    (rb"", rb"\[|\^|\*\s*[^\d\s.]", NOT_LINEAR),
    (rb"", rb"/(?![*/])", f"in this format only a number can be divided: {ALGEBRA}"),
    (rb"", rb"[()]", f"this format has no parentheses around terms: {ALGEBRA}"),
    (rb",$", rb".", f"this format has no lists with commas: {ALGEBRA}"),
    (rb"<$|!$", rb"[>=]", NOT_EQUAL),
    (rb"", rb"!=|\xe2\x89\xa0", NOT_EQUAL),
)


def lp_fault(
    text: Text, previous_end: int, start: int, end: int, expected: str, causes: tuple[Cause, ...]
) -> ReadError:
    """The error for the token from `start` to `end`, where `expected` should be. `causes` are the dialect's own."""
    before = text.data[max(previous_end - REACH, 0) : previous_end]
    for behind, ahead, cause in (*causes, *IN_BOTH_DIALECTS):
        if re.search(behind, before) and re.match(ahead, text.data[start : start + REACH]):
            return text.error(start, cause)
    if start == len(text.data):
        return text.error(start, f"expected {expected}, but the file ends, and may be cut short")
    if text.word(start, end).lower() == "nan":
        return text.error(start, number_fault(text.word(start, end)))
    found = text.quote(start, end)
    if b"\n" in text.data[previous_end:start] and before.strip():  # The line that is left unfinished is to blame.
        return text.error(previous_end - 1, f"expected {expected} after this line, but {found} follows")
    return text.error(start, f"expected {expected}, not {found}")


def blanked(data: bytes, comments: bytes) -> bytes:
    """The text with blanks for whatever matches `comments`, so that every position and line stays."""
    return re.sub(comments, lambda found: re.sub(rb"[^\n]", b" ", found[0]), data)
