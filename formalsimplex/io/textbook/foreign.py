"""Tell the languages that resemble typed algebra, and how to get from each to a file that can be read."""

from __future__ import annotations

import re

from formalsimplex.io.text import Text

LANGUAGES = (
    (
        rb"(?m)^[ \t]*+(?:var|param|set)[ \t]++[A-Za-z_][^;\n]{0,200}+;",
        "MathProg or AMPL: write it as MPS, with `glpsol --math model.mod --check --wfreemps model.mps` or AMPL's "
        "`write mmodel;`, and give --maximize for a maximum",
    ),
    (
        rb"(?im)^[ \t]*+(?:sets:|m(?:ax|in)[ \t]*+=[^;\n]{0,2000}+;)|@(?:gin|bin|free|bnd|for|sum)[ \t]*+\(",
        "LINGO: export it from there as MPS, or type its objective and rows as plain algebra, as in `max 3x + 2y`",
    ),
    (rb"(?i)=[leg]=", "GAMS: write it as MPS with its CONVERT solver"),
    (
        rb"\\sum|\\begin\{.?matrix|\bc\}?(?:\^\{?(?:T|\\top)|\xe1\xb5\x80)|\bA ?x ?(?:<=|\xe2\x89\xa4|\\leq?) ?b\b",
        "matrix or index notation: write out each row, give the numbers as a table, or pass arrays to `fs.Model`",
    ),
    (
        rb"\A(?:[ \t]*+(?:[#%][^\n]*+)?\n)*+(?:import \w|from \S++ import|using JuMP|library\()",
        "a program: run it, and let it write its model as MPS or LP",
    ),
)


def refuse_other_languages(text: Text) -> None:
    for mark, advice in LANGUAGES:
        if found := re.search(mark, text.data):
            raise text.error(found.start(), f"this is {advice}")
