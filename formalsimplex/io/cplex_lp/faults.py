"""The likely causes of a fault that are particular to CPLEX's LP format."""

from __future__ import annotations

from formalsimplex.io.errors import ORDERED_SETS, unsupported
from formalsimplex.io.lp_text.causes import Cause

CAUSES: tuple[Cause, ...] = (
    (rb"-$", rb">", unsupported("indicator constraints")),
    (rb"[sS][12]\s*:$", rb":", ORDERED_SETS),
    (rb"", rb"[sS][12]\s*::", ORDERED_SETS),
    (rb"", rb"/[*/]", "a comment in this format starts with a backslash (--format lp-solve reads lp_solve's)"),
    (rb"", rb";", "no semicolon ends a statement in this format (--format lp-solve reads lp_solve's)"),
    (rb"", rb"(?i)free\b", "a free variable is declared after the rows, under Bounds: `x free`"),
)
