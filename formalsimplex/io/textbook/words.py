"""The words that a typed model has besides its names."""

from __future__ import annotations

import re

from formalsimplex.io.textbook.tokens import NAME, PROPERTY, Token

_SENSE = re.compile(r"(?i)(?:z_?)?(max|min)(?:im(?:i[szc]\w+|ier\w*|um|al)|[._]?z)?")
_PROPERTIES = {
    "free": "free unrestricted unconstrained unbounded urs u.r.s real reals",
    "nonnegative": "positive",
    "nonpositive": "negative",
    "integer": "integer integers integral int gin whole general generals gen",
    "binary": "binary binaries bin boolean",
}
PROPERTIES = {word: meaning for meaning, words in _PROPERTIES.items() for word in words.split()}
JOINERS = ("and", "with", "where")
EVERY = ("all", "variables", "vars", "both", "other", "others")
_FILLERS = """a an the is are be must in of sign signs number numbers value values valued variable decision continuous
constraint constraints condition conditions restriction restrictions under following"""
FILLERS = frozenset((*_FILLERS.split(), *JOINERS, *EVERY))


def is_word(token: Token, *words: str) -> bool:
    return token.kind == NAME and token.word.lower() in words


def is_filler(token: Token) -> bool:
    return token.kind in (",", ":", ".") or (token.kind == NAME and token.word.lower() in FILLERS)


def sense_of(token: Token) -> str:
    """The sense that a token names: `max`, `min`, or an empty string."""
    found = _SENSE.fullmatch(token.word.partition("(")[0]) if token.kind == NAME else None
    return found[1].lower() if found else ""


def property_of(token: Token) -> str:
    if token.kind == PROPERTY:
        return token.meaning
    return PROPERTIES.get(token.word.lower(), "") if token.kind == NAME else ""
