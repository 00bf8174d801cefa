"""Name the likely cause when a token of an LP file is not what the grammar expects."""

from __future__ import annotations

import re

from formalsimplex.io.errors import DECIMAL_COMMA, NOT_LINEAR, ORDERED_SETS, ReadError, number_fault, unsupported
from formalsimplex.io.text import Text

REACH = 40  # How many bytes before the token are looked at.
# Patterns for the text up to the end of the token before, and for the text from the unexpected token on.
CAUSES = (
    (rb"\d$", rb",\d", DECIMAL_COMMA),
    (rb"[^\d\s.*+-]\d*$", rb"\*\s*[\d.]", "a coefficient stands before its variable: write 3 x or 3 * x"),
    (rb"", rb"\[|\^|\*\s*[^\d\s.]", NOT_LINEAR),
    (rb"-$", rb">", unsupported("indicator constraints")),
    (rb"[sS][12]\s*:$", rb":", ORDERED_SETS),
    (rb"", rb"[sS][12]\s*::", ORDERED_SETS),
    (rb"", rb"/[*/]", "a comment in this format starts with a backslash (--format lp-solve reads lp_solve's)"),
    (rb"", rb"/", "the format has no division: write the coefficient as a decimal"),
    (rb"", rb"[()]", "the format has no parentheses around terms: multiply them out"),
    (rb"", rb";", "no semicolon ends a statement in this format (--format lp-solve reads lp_solve's)"),
    (rb",$", rb"", "the format has no lists with commas: give each variable a statement of its own"),
)


def lp_fault(text: Text, previous_end: int, start: int, end: int, expected: str) -> ReadError:
    """The token from `start` to `end` stands where `expected` should."""
    if start == len(text.data):
        return text.error(start, f"expected {expected}, but the file ends, and may be cut short")
    before = text.data[max(previous_end - REACH, 0) : previous_end]
    for behind, ahead, cause in CAUSES:
        if re.search(behind, before) and re.match(ahead, text.data[start : start + REACH]):
            return text.error(start, cause)
    if text.word(start, end).lower() == "nan":
        return text.error(start, number_fault(text.word(start, end)))
    found = text.quote(start, end)
    if b"\n" in text.data[previous_end:start] and before.strip():  # The line that is left unfinished is to blame.
        return text.error(previous_end - 1, f"expected {expected} after this line, but {found} follows")
    return text.error(start, f"expected {expected}, not {found}")
