"""What is known of a whole typed text while its statements are read, and how their faults are told."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import pairwise

from formalsimplex.io.errors import NOT_EQUAL, NOT_LINEAR, ReadError, number_fault, quoted
from formalsimplex.io.parsing.typed_numbers import decimal_mark, exact_value, reads_two_ways, two_ways_fault
from formalsimplex.io.text import Text
from formalsimplex.io.textbook.tokens import DOTS, NAME, NUMBER, RELATION, Token, Tokens
from formalsimplex.io.textbook.wrapping import UNREAD

CAUSES = {
    "^": NOT_LINEAR,
    "|": "an absolute value is not linear: write |x| <= 3 as -3 <= x <= 3",
    "*": "a times sign needs a factor before it: write the letter x if a variable is meant",
    "!=": NOT_EQUAL,
    "%": "a percent sign follows its number with no blank, and a comment starts with #",
    DOTS: "dots stand only in a list of variables, as in `x1, ..., x4 >= 0`: write out each term and row",
    UNREAD: "this LaTeX command is not read: write what it stands for as plain algebra",
    "\u2208": "write an interval as in 0 <= x <= 5",
    **dict.fromkeys("\u2211\u03a3", "a sum over an index is not read: write out each term"),
}


class UnexpectedToken(ReadError):
    """The text is outside the grammar for no reason that has a name, so another format may know better."""


class Page:
    def __init__(self, text: Text, lines: list[list[Token]], has_end: bool) -> None:
        self.text, self.has_end = text, has_end
        self.variables: set[str] = set()  # Names that are beyond doubt no words of a remark.
        self._last = lines[-1][-1] if lines and not has_end else None
        numbers = (token.word.partition("%")[0] for line in lines for token in line if token.kind == NUMBER)
        self._has_decimal_point = decimal_mark(number for number in numbers if not number.endswith(".")) == "."

    def note_variables(self, line: Tokens) -> None:
        """Record as variables the names that stand beside a plus, before a relation, or close after a number."""
        for before, after in pairwise(line):
            if before.kind == NAME and after.kind in ("+", RELATION):
                self.variables.add(before.meaning)
            if after.kind == NAME and (before.kind in ("+", "*") or (before.kind == NUMBER and not after.is_spaced)):
                self.variables.add(after.meaning)

    def is_variable(self, token: Token) -> bool:
        return token.kind == NAME and token.meaning in self.variables

    def value(self, token: Token) -> Fraction:
        number, percent, _ = token.word.partition("%")
        # A last 0 serves no decimal. So 1.125 and 1,200 are taken as English has them, and 1.200 and 1,125 are not.
        if reads_two_ways(number) and not self._has_decimal_point and number.endswith("0") == ("." in number):
            self.doubt(token.position, two_ways_fault(number))
        if " " in number:
            self.text.warn(token.position, "{} is read as one number, with blanks between the thousands", number)
        try:
            return exact_value(number, ".") / (100 if percent else 1)
        except ValueError as problem:
            raise self.error(token, str(problem)) from None

    def doubt(self, position: int, message: str) -> None:
        """Refuse what can mean two things. Text that closes with End aims at LP format, whose meaning it then gets."""
        if not self.has_end:
            raise self.text.error(position, message)
        self.text.warn(position, message.replace("{", "{{").replace("}", "}}"))

    def error(self, token: Token, message: str) -> ReadError:
        return self.text.error(token.position, message)

    def unexpected(self, tokens: Tokens, at: int, expected: str) -> ReadError:
        """The error for the token at this index, or for the end of `tokens`, where `expected` should be."""
        token = tokens[min(at, len(tokens) - 1)]
        if at >= len(tokens):
            ending = ", but the file ends, and may be cut short" if token == self._last else ""
            message = f"expected {expected} after {quoted(token.word)}{ending}"
        elif token.kind in CAUSES:
            return self.error(token, CAUSES[token.kind])
        elif re.fullmatch("(?i)nan", token.word):
            return self.error(token, number_fault(token.word))
        else:
            message = f"expected {expected}, not {quoted(token.word)}"
        return UnexpectedToken(*self.error(token, message).args)
