"""The words of lp_solve's format that are no variables, and the likely causes of a fault in it."""

from __future__ import annotations

from formalsimplex.io.lp_text.causes import Cause

REFUSED = {
    "sec": "semi-continuous variables (sec)",
    "sin": "semi-continuous integer variables (sin)",
    **dict.fromkeys(("sos", "sos1", "sos2"), "special ordered sets (SOS)"),
}
DECLARING_WORDS = frozenset(("int", "bin", "free", *REFUSED))
MISSING_SIGN = (
    "no sign follows {}, so lp_solve's rules add what comes next to it: is a word astray, or a semicolon missing?"
)
TOO_MANY_RELATIONS = (
    "this statement has a relation too many: is a semicolon missing? A two-sided row reads 2 <= x + y <= 5"
)
NO_KEYWORDS = "lp_solve's format has no `subject to` and no `end`: the rows follow the objective, each with a semicolon"
CAUSES: tuple[Cause, ...] = (
    (rb"", rb"/\*", "this comment is never closed with */"),
    (rb"(?i)\b(?:subject\s+to|s\.t\.|st)\s*\w*$", rb":", NO_KEYWORDS),
    (rb"(?i)\bend$", rb";|\Z", NO_KEYWORDS),
    (rb"", rb":", "a label in the middle of a statement: is a semicolon missing before it?"),
    (rb"(?i)\w\s+(?:free|unrestricted|urs)$", rb";", "a free variable is declared after the rows, as in `free x;`"),
    (rb"", rb"[#\\]", "a comment in this format stands between /* and */, or after //"),
)
