"""The likely causes of a fault that are particular to CPLEX's LP format."""

from __future__ import annotations

from formalsimplex.io.errors import ORDERED_SETS, unsupported
from formalsimplex.io.lp_text.causes import Cause

COMMENT = "a comment in this format starts with a backslash"
CAUSES: tuple[Cause, ...] = (
    (rb"-$", rb">", unsupported("indicator constraints")),
    (rb"[sS][12]\s*:$", rb":", ORDERED_SETS),
    (rb"", rb"[sS][12]\s*::", ORDERED_SETS),
    (rb"", rb"/[*/]", f"{COMMENT} (--format lp-solve reads lp_solve's)"),
    (rb"", rb"#", COMMENT),
    (rb"(?:\A|\s)[#!]\S*$", rb"\w", COMMENT),
    (rb"", rb";", "no semicolon ends a statement in this format (--format lp-solve reads lp_solve's)"),
    (
        rb"",
        rb"(?i)(?:is +)?(?:free|unrestricted|urs)\b",
        "a free variable is declared after the rows, under Bounds: `x free`",
    ),
    (rb"(?i)(?:\A|\n)[ \t]*free$", rb"\w", "a free variable is declared after the rows, under Bounds: `x free`"),
    (
        rb"",
        rb"(?i)(?:is +)?(?:integer|binary)\b",
        "integer variables are listed after the rows, under General or Binary",
    ),
    (rb",$", rb".", "a list with commas must have a line of its own, as in `x, y >= 0`"),
)
