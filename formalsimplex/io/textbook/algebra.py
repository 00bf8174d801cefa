"""A linear expression, worked out in fractions.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = {"+" | "-"} (number | name | "(" sum ")")
"""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from math import inf

from formalsimplex.io.errors import NOT_LINEAR, quoted, unsupported
from formalsimplex.io.parsing.builder import Limit
from formalsimplex.io.parsing.entries import CONSTANT
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.tokens import NAME, NUMBER, Token, Tokens, has, spelled

MAX_DEPTH = 50  # Of parentheses.
MAX_BITS = 10_000  # Of a numerator or denominator. Arithmetic on ever longer ones would not take linear time.
BRACKETS = {"(": ")", "[": "]"}
NOT_NAMES = ("inf", "infinity", "nan")
TWO_NUMBERS = "{} is read as a product of two numbers: write the letter x if a variable is meant"
ONE = Fraction(1)

Linear = dict[int, Fraction]  # By column, and the constant under CONSTANT.


def linear(page: Page, tokens: Tokens, column_of: Callable[[Token], int]) -> Linear:
    """The expression that all these tokens make."""
    expression = _Expression(page, tokens, column_of)
    total = expression.sum(0)
    if expression.at < len(tokens):
        raise page.unexpected(tokens, expression.at, "+, - or a relation")
    return total


def limit_of(page: Page, tokens: Tokens) -> Limit | None:
    """The value of a side with no variable, which may be infinite, or else None."""
    if re.fullmatch(r"(?i)[+-]? ?inf(?:inity)?", spelled(tokens[:3])):
        return -inf if tokens[0].kind == "-" else inf
    return linear(page, tokens, lambda _: CONSTANT)[CONSTANT] if tokens and not has(tokens, NAME) else None


def _is_constant(terms: Linear) -> bool:
    return len(terms) == 1 and CONSTANT in terms


class _Expression:
    def __init__(self, page: Page, tokens: Tokens, column_of: Callable[[Token], int]) -> None:
        self._page, self._tokens, self._column_of = page, tokens, column_of
        self.at, self._may_lack_x = 0, has(tokens, NAME) or bool({"x1", "x2", "X1", "X2"} & page.variables)

    def sum(self, depth: int) -> Linear:
        total = self._product(depth)
        while self._kind() in ("+", "-"):
            for column, value in self._product(depth).items():
                total[column] = self._checked(total[column] + value) if column in total else value
        return total

    def _product(self, depth: int) -> Linear:
        """Parse a product, in which at most one factor has variables. The constant factors are multiplied first."""
        scale, terms, operator, first = ONE, {CONSTANT: ONE}, "*", self.at
        while operator:
            start = self.at
            factor = self._factor(depth)
            if operator == "/":
                scale = self._checked(scale / self._divisor(factor, self._tokens[start]))
            elif _is_constant(factor):
                scale = self._checked(scale * factor[CONSTANT])
            elif _is_constant(terms):
                terms = factor
            else:
                raise self._page.error(self._tokens[start], NOT_LINEAR)
            operator = self._operator()
        written = spelled(self._tokens[first : min(self.at, first + 5)]).lstrip("+- ")
        if re.fullmatch(r"[\d.]+ ?\* ?\d\d?", written) and self._may_lack_x:
            self._page.text.warn(self._tokens[first].position, TWO_NUMBERS, written)
        return {column: self._checked(value * scale) for column, value in terms.items()}

    def _operator(self) -> str:
        """The sign of the next factor, which may go without saying, or "" at the product's end."""
        kind = self._kind()
        if kind in ("*", "/"):
            self.at += 1
            return kind
        if kind in (NAME, NUMBER):
            self._check_neighbours(*self._tokens[self.at - 1 : self.at + 1])
        return "*" if kind == NAME or kind in BRACKETS else ""

    def _check_neighbours(self, before: Token, after: Token) -> None:
        pair = quoted(f"{before.word} {after.word}")
        if before.kind == after.kind == NAME:
            raise self._page.error(after, f"{pair} lacks a sign: a name has no blanks, and products are not linear")
        if before.kind == after.kind == NUMBER:
            raise self._page.error(after, f"{pair} lacks a sign: write a mixed number as 3/2 or 1.5")

    def _divisor(self, factor: Linear, token: Token) -> Fraction:
        if not _is_constant(factor):
            raise self._page.error(token, unsupported("terms that are divided by a variable") + ", or multiply it out")
        if not factor[CONSTANT]:
            raise self._page.error(token, "a division by 0 has no finite value")
        return factor[CONSTANT]

    def _factor(self, depth: int) -> Linear:
        is_negative = False
        while (kind := self._kind()) in ("+", "-"):
            is_negative, self.at = is_negative != (kind == "-"), self.at + 1
        if kind in BRACKETS:
            terms = self._enclosed(depth + 1)
        elif kind == NUMBER:
            terms = {CONSTANT: self._page.value(self._tokens[self.at])}
        elif kind == NAME and self._tokens[self.at].word.lower() not in NOT_NAMES:
            terms = {self._column_of(self._tokens[self.at]): ONE}
        else:
            raise self._page.unexpected(self._tokens, self.at, "a number or a variable")
        self.at += 1
        return {column: -value for column, value in terms.items()} if is_negative else terms

    def _enclosed(self, depth: int) -> Linear:
        opening = self._tokens[self.at]
        if depth > MAX_DEPTH:
            raise self._page.error(opening, f"parentheses may be nested at most {MAX_DEPTH} deep")
        self.at += 1
        terms = self.sum(depth)
        if self._kind() != BRACKETS[opening.kind]:
            raise self._page.unexpected(self._tokens, self.at, f"+, - or {BRACKETS[opening.kind]}")
        return terms

    def _kind(self) -> str:
        return self._tokens[self.at].kind if self.at < len(self._tokens) else ""

    def _checked(self, number: Fraction) -> Fraction:
        if max(number.numerator.bit_length(), number.denominator.bit_length()) > MAX_BITS:
            raise self._page.error(self._tokens[self.at - 1], "these numbers come to too many digits: round them")
        return number
