"""The tokens of a typed model, line by line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from formalsimplex.io.parsing.typed_numbers import CURRENCY_SIGNS
from formalsimplex.io.text import Text
from formalsimplex.model.lookup import plain_spelling

NUMBER, NAME, RELATION, PROPERTY, HEADING, DOTS = "number", "name", "relation", "property", "heading", "dots"


class Token(NamedTuple):
    """The `kind` of a sign is the sign itself. A relation means `<`, `=` or `>`, and a set its property's word."""

    kind: str
    word: str
    meaning: str  # Of a name, what all its spellings share.
    position: int
    is_spaced: bool  # A blank or the line's start is before it.


Tokens = Sequence[Token]

_POWERS = "\u00b2\u00b3\u00b9\u2070-\u207f"
_LETTER = rf"[^\W\d{_POWERS}]"
_IN_NAME = rf"(?:[^\W{_POWERS}]|[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0eff\u200c\u200d])"
_INDEX = r"(?<=_)\{[\w,]++\}|\[[\w,-]++\]|\(\w++(?:,\w++)*+\)"
_NEVER = r"(?:can ?not|can['\u2019]t|(?:must|may|should|is|are) not|not|never)"
_SIGNS = {
    "nonnegative": rf"non[- ]?negativ(?:e|ity)|{_NEVER} (?:be |go )?negative",
    "nonpositive": rf"non[- ]?positiv(?:e|ity)|{_NEVER} (?:be |go )?positive",
    "free": r"(?:may|can) (?:also )?(?:be|go) (?:positive or )?negative(?: or positive)?",
}
_NAME = rf"{_LETTER}{_IN_NAME}*+(?:\.{_IN_NAME}++|['\u2032]{_IN_NAME}*+|{_INDEX})*+"
_DIGITS = r"(?:[1-9]\d{0,2}(?: \d{3}(?![\d/]))++|\d++)(?:[.,]\d++)*+(?:\.(?!\.))?|\.\d++"
_RULE = r"[-=_*~]{3,}+"  # Drawn under a title, or before an equation's number.
_SUBJECT_TO = (
    r"sub(?:ject(?:ed)?|j?\.?)\s*+to\b|(?:such|so)\s*+that\b|s\. ?t\b\.?|s\.[ac]\.|st\b\.?(?![ \t]*+[+<>=*/,])"
)
_WORDED = {
    "<": f"{_NEVER} exceed|at most|(?:no|not) more than|less than or equal to",
    ">": "at least|(?:no|not) less than|(?:greater|more) than or equal to",
}
_SETS = {
    "nonnegative": r"R[_^]?[+\u208a\u207a]",
    "free": "R",
    "integer": r"[ZN](?:[_^]?[+\u208a\u207a])?",
    "binary": r"\{ ?0 ?[,;] ?1 ?\}",
}
_PATTERNS = {
    "blank": rf"(?://|\\|^[ \t]*+%|(?<![^\W\d])(?:#(?!\d)|!(?!=)))[^\n]*+|[ \t`{CURRENCY_SIGNS}]++|{_RULE}",
    "comment": r"/\*(?s:.*?)(?:\*/|\Z)",
    HEADING: rf"(?i:(?:{_SUBJECT_TO})"
    r"(?:[ \t]++(?:the|following|constraints?|conditions|restrictions)\b)*+(?:[ \t]*+:)?)",
    "->": r"-{1,3}>|[\u2192\u27f6\u21d2]",
    "!=": r"!=|<>|\u2260",
    RELATION: rf"[<>] ?=|=[<>=]|[<>=]|(?i:(?:is |must be )?(?:{'|'.join(_WORDED.values())})\b)",
    PROPERTY: rf"(?:\u2208|in\b) *+(?:{'|'.join(_SETS.values())})(?:[{_POWERS}]|\^\w)?(?!\w)"
    rf"|(?i:{'|'.join(_SIGNS.values())})\b",
    DOTS: r"(?:\. ?){2,}+|[\u2026\u22ef]++\.*+",
    NUMBER: rf"(?:{_DIGITS})(?P<exponent>[eE][+-]?\d++)?(?:%(?: of\b)?)?",
    NAME: _NAME,
    "^": rf"\^|\*\*|[{_POWERS}]",
    "/": "[/\u00f7\u2044\u2215]",
    ",": "[,&]",
    "sign": r"(?s:.)",
}
_KINDS = {f"k{k}": kind for k, kind in enumerate(_PATTERNS)}
_TOKEN = re.compile("|".join(f"(?P<{group}>{_PATTERNS[kind]})" for group, kind in _KINDS.items()), re.MULTILINE)
_LONE_E = re.compile(r"(?<![\w.])(?:[\d.]++(?=[eE](?![+-]?\d)))?([eE](?:\d++|(?![\w.)])))")


def lines_of(text: Text) -> Iterator[list[Token]]:
    """Yield the tokens of each line that has any."""
    line: list[Token] = []
    for token in _tokens(text):
        if token.kind != "\n":
            is_variable = token.word.lower() == "st" and line and line[-1].kind in ("+", "-", "*", RELATION, NUMBER)
            line.append(token._replace(kind=NAME) if is_variable else token)
        elif line:
            yield line
            line = []


def spelled(tokens: Tokens) -> str:
    return "".join(" " * token.is_spaced + token.word for token in tokens).strip()


def has(tokens: Tokens, *kinds: str) -> bool:
    return any(token.kind in kinds for token in tokens)


def _tokens(text: Text) -> Iterator[Token]:
    words = text.data.decode(errors="surrogateescape")
    lone = {name[:1] + "0" * (len(name) > 1) for name in _LONE_E.findall(words)}
    start, position, is_spaced = 0, 0, True
    while found := _TOKEN.match(words, start):
        kind, word = _KINDS[found.lastgroup or ""], found[0]
        if found["exponent"]:
            word = _number_before_letter(text, found, lone, position)
        if kind == "comment" and not word[2:].endswith("*/"):
            raise text.error(position, "this comment is never closed with */")
        if kind not in ("blank", "comment"):
            yield Token(word if kind == "sign" else kind, word, _meaning(kind, word), position, is_spaced)
        is_spaced = kind in ("blank", "comment") or word == "\n"
        start, position = start + len(word), position + len(word.encode(errors="surrogateescape"))


def _number_before_letter(text: Text, found: re.Match[str], lone: set[str], position: int) -> str:
    """The numeral without its exponent, if the exponent's letter is really a variable.

    In `3E+2` and `4e1` the letter starts a variable if such a one stands elsewhere: `lone` has `E`, or `e0`.
    """
    exponent, after = found["exponent"], found.string[found.end() : found.end() + 3]
    is_signed = exponent[1] in "+-"
    if exponent[0] + "0" * (not is_signed) in lone:
        return found.string[found.start() : found.start("exponent")]
    if after[:1].isalpha() if is_signed else after.lstrip(" ").startswith(("+", "-")):
        message = "{} is read as the exponent of this number: put a blank before it if it is a variable"
        text.warn(position, message, exponent[0] if is_signed else exponent)
    return found[0]


def _meaning(kind: str, word: str) -> str:
    if kind == NAME:
        return plain_spelling(word)
    if kind == RELATION:
        return next((sign for sign, words in _WORDED.items() if re.search(f"{sign}|{words}", word.lower())), "=")
    if kind == PROPERTY:
        worded = [meaning for meaning, words in _SIGNS.items() if re.fullmatch(words, word, re.IGNORECASE)]
        return worded[0] if worded else next(meaning for meaning, sets in _SETS.items() if re.search(sets, word))
    return word
