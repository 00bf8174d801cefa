"""Read lp_solve's LP format, in which a semicolon ends each statement, as lp_solve 5.5.2 does."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from formalsimplex.io.errors import (
    DECIMAL_COMMA,
    INFINITE_COEFFICIENT,
    NOT_LINEAR,
    ReadError,
    number_fault,
    quoted,
    row_named_twice,
    unsupported,
)
from formalsimplex.io.lp_text.keywords import KEYWORDS, PASTED_SIGNS
from formalsimplex.io.names import named_rows
from formalsimplex.io.parsing.entries import BOUND, CONSTANT, OBJECTIVE
from formalsimplex.io.parsing.numerals import NUMERAL, Numerals
from formalsimplex.io.parsing.parsed_model import ZERO_STAYS, ParsedModel, warn_of_negative_upper
from formalsimplex.io.parsing.scanner import Scanner
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.text import Text
from formalsimplex.model import INFINITE_BOUND, Sense

TOKEN = re.compile(
    rb"""(?:\s++|//[^\n]*+|/\*.*?\*/)*+
    (?: (?P<number>%s|(?i:inf(?:inity)?)(?![^\s;,<>=+-]))
      | (?P<name>[A-Za-z_\x80-\xff](?:[\w\x80-\xff\[\]{}.&\#$%%~'@^]|/(?![/*])|,(?=[\w,]{1,40}\]))*+)
      | (?P<relation>[<>]=?|=[<>]?) | (?P<sign>[+-]) | (?P<other>/\*|.) | (?P<end>\Z) )"""
    % (NUMERAL % b"eE"),
    re.VERBOSE | re.DOTALL,
)
DECLARATIONS = ("int", "bin", "free")
REFUSED = {
    "sec": "semi-continuous variables (sec)",
    "sin": "semi-continuous integer variables (sin)",
    **dict.fromkeys(("sos", "sos1", "sos2"), "special ordered sets (SOS)"),
}
AT_MOST, EQUAL, AT_LEAST = -1, 0, 1


class Token(NamedTuple):
    kind: str | None
    word: str
    start: int


class Term(NamedTuple):
    column: int  # CONSTANT for a number alone.
    value: float
    source: int

    def negated(self) -> Term:
        return Term(self.column, -self.value, self.source)


def parse_lp_solve(text: Text) -> ParsedModel:
    return _LpSolveFile(text.replaced(PASTED_SIGNS)).parse()


def _tokens(text: Text) -> Iterator[Token]:
    for found in TOKEN.finditer(text.data):
        kind = found.lastgroup or "end"
        yield Token(kind, found[kind].decode(errors="replace"), found.start(kind))
    while True:
        yield Token("end", "", len(text.data))


class _LpSolveFile:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.scanner, self.numerals = Scanner(text, False), Numerals(text)
        self.tokens = _tokens(text)
        self.token, self.following = next(self.tokens), next(self.tokens)
        self.columns: dict[str, int] = {}
        self.labels: dict[str, int] = {}
        self.relations: list[int] = []  # Of each row; EQUAL once it has both sides.
        self.terms, self.row_lower, self.row_upper, self.integers = Ledger(), Ledger(), Ledger(), Ledger()
        self.bounds: dict[int, dict[int, Term]] = {AT_LEAST: {}, AT_MOST: {}}

    def parse(self) -> ParsedModel:
        sense = self._read_objective()
        while self.token.kind != "end":
            keyword = self.token.word.lower() if self.following.kind == "name" else ""
            if keyword in REFUSED:
                raise self.text.error(self.token.start, unsupported(REFUSED[keyword]))
            if keyword in DECLARATIONS:
                self._read_declaration(keyword)
            else:
                self._read_constraint()
        columns = list(self.columns)
        lower, upper = (self._ledger(self.bounds[side]).entries() for side in (AT_LEAST, AT_MOST))
        warn_of_negative_upper(lower, upper, columns, self.numerals, ZERO_STAYS)
        rows = named_rows({row: label for label, row in self.labels.items()}, len(self.relations), "R", columns)
        ledgers = (self.terms.entries(), self.row_lower.entries(), self.row_upper.entries(), lower, upper)
        is_long = self.scanner.has_long_numerals
        return ParsedModel(self.numerals, is_long, "", sense, "", rows, columns, *ledgers, self.integers.entries())

    @staticmethod
    def _ledger(bounds: dict[int, Term]) -> Ledger:
        ledger = Ledger()
        for bound in bounds.values():
            ledger.add(BOUND, *bound)
        return ledger

    def _take(self) -> Token:
        token, self.token, self.following = self.token, self.following, next(self.tokens)
        return token

    def _expected(self, what: str) -> ReadError:
        kind, word, start = self.token
        if kind == "end":
            message = f"expected {what}, but the file ends, and may be cut short"
        elif word == "," and self.following.kind == "number":
            message = DECIMAL_COMMA
        elif word == "/*":
            message = "this comment is never closed with */"
        elif word == ":":
            message = "a label in the middle of a statement: is a semicolon missing before it?"
        else:
            message = NOT_LINEAR if word in ("*", "^") else f"expected {what}, not {quoted(word)}"
        return self.text.error(start, message)

    def _end_statement(self) -> None:
        if self.token.word != ";":
            raise self._expected("a semicolon")
        self._take()

    def _read_label(self) -> Token | None:
        if self.token.kind != "name" or self.following.word != ":":
            return None
        label, _ = self._take(), self._take()
        return label

    def _read_objective(self) -> Sense:
        start, label = self.token.start, self._read_label()
        sense = KEYWORDS.get(label.word.lower().encode()) if label else "maximize"
        terms = self._read_expression()
        if sense not in ("minimize", "maximize") or self.token.kind == "relation":
            raise self.text.error(start, "lp_solve's format starts with the objective, as in `max: 3 x + 2 y;`")
        if terms and not label:
            self.text.warn(start, "with no `max:` or `min:` the objective is maximized, as by lp_solve 5.5.2: give one")
        self._end_statement()
        for term in terms:
            self.terms.add(OBJECTIVE, *term)
        return "maximize" if sense == "maximize" else "minimize"

    def _read_expression(self) -> list[Term]:
        """A missing sign is a plus."""
        terms = []
        while self.token.kind in ("sign", "number", "name"):
            terms.append(self._read_term())
        return terms

    def _read_term(self) -> Term:
        value = 1.0
        while self.token.kind == "sign":
            value = -value if self._take().word == "-" else value
        source = self.token.start
        if self.token.kind == "number":
            self._take()
            value *= self.scanner.number if self.scanner.scan_numeral(source) > source else math.inf
            if self.token.word == "*" and self.following.kind == "name":
                self._take()
            if self.token.kind != "name":
                return Term(CONSTANT, value, source)
        if self.token.kind != "name":
            raise self._expected("a number or a variable")
        if self.token.word.lower() == "nan":
            raise self.text.error(self.token.start, number_fault(self.token.word))
        if "^" in self.token.word and self.token.word not in self.columns:
            self.text.warn(self.token.start, "{} is read as one variable's name", self.token.word)
        return Term(self.columns.setdefault(self._take().word, len(self.columns)), value, source)

    def _read_constraint(self) -> None:
        start, label = self.token.start, self._read_label()
        sides, relations = [self._read_expression()], []
        while self.token.kind == "relation" and len(sides) < 3:
            word = self._take().word
            relations.append(AT_MOST if "<" in word else AT_LEAST if ">" in word else EQUAL)
            sides.append(self._read_expression())
        if not (relations and sides[-1]):
            raise self._expected("a right-hand side" if relations else "<=, >= or =")
        self._end_statement()
        variables, limits = self._arranged(sides, relations, start)
        if label and label.word in self.labels:
            self._add_range(label, variables, limits)
        elif len(variables) == 1 and variables[0].value and not label:
            self._add_bounds(variables[0], limits)
        else:
            self._add_row(label, variables, limits)

    def _arranged(
        self, sides: list[list[Term]], relations: list[int], start: int
    ) -> tuple[list[Term], list[tuple[int, list[Term]]]]:
        """The variables, moved to one side; and each relation from there, with the constants that make its limit."""
        variables = [[term for term in side if term.column != CONSTANT] for side in sides]
        constants = [[term for term in side if term.column == CONSTANT] for side in sides]

        def limit(outer: int, inner: int) -> list[Term]:
            return constants[outer] + [term.negated() for term in constants[inner]] or [Term(CONSTANT, 0.0, start)]

        if len(sides) == 3:
            if variables[0] or variables[2] or not all(sides) or relations[0] * relations[1] <= 0:
                advice = "is a semicolon missing? A two-sided row reads 2 <= x + y <= 5"
                raise self.text.error(start, f"this statement has a relation too many: {advice}")
            return variables[1], [(-relations[0], limit(0, 1)), (relations[1], limit(2, 1))]
        if variables[1] and not variables[0]:
            return variables[1], [(-relations[0], limit(0, 1))]
        return variables[0] + [term.negated() for term in variables[1]], [(relations[0], limit(1, 0))]

    def _add_row(self, label: Token | None, variables: list[Term], limits: list[tuple[int, list[Term]]]) -> None:
        row = len(self.relations)
        self.relations.append(sum(relation for relation, _ in limits))
        if label:
            self.labels[label.word] = row
        for term in variables:
            self.terms.add(row, *term)
        self._limit_row(row, limits)

    def _add_range(self, label: Token, variables: list[Term], limits: list[tuple[int, list[Term]]]) -> None:
        """`wood: >= 2;` gives the row `wood` its other side."""
        row = self.labels[label.word]
        if variables:
            raise self.text.error(label.start, row_named_twice(label.word))
        if sum(relation for relation, _ in limits) * self.relations[row] >= 0:
            raise self.text.error(label.start, f"the row {quoted(label.word)} already has a bound on that side")
        self.relations[row] = EQUAL
        self._limit_row(row, limits)

    def _limit_row(self, row: int, limits: list[tuple[int, list[Term]]]) -> None:
        for relation, constants in limits:
            for term in constants:
                if relation != AT_MOST:
                    self.row_lower.add(row, *term)
                if relation != AT_LEAST:
                    self.row_upper.add(row, *term)

    def _add_bounds(self, variable: Term, limits: list[tuple[int, list[Term]]]) -> None:
        """A single variable with no label is bounded, and makes no row. Of several bounds the tightest holds."""
        if math.isinf(variable.value):
            raise self.text.error(variable.source, INFINITE_COEFFICIENT)
        for relation, constants in limits:
            bound = Term(variable.column, *self._quotient(constants, variable))
            for side in (AT_LEAST, AT_MOST) if relation == EQUAL else (relation if variable.value > 0 else -relation,):
                before = self.bounds[side].get(variable.column)
                if before is None or side * bound.value >= side * before.value:
                    self.bounds[side][variable.column] = bound
                else:
                    self.text.warn(variable.source, "an earlier bound is tighter, so lp_solve's rules ignore this one")

    def _quotient(self, constants: list[Term], variable: Term) -> tuple[float, int]:
        values = [math.inf * term.value if abs(term.value) >= INFINITE_BOUND else term.value for term in constants]
        sources = [term.source for term in constants]
        value, source = self.numerals.total(values, sources) if len(values) > 1 else (values[0], sources[0])
        if math.isinf(value) or self.text.data[variable.source] not in b"0123456789.":  # No coefficient is written.
            return value / variable.value, source
        quotient = self.numerals.exact(value, source) / self.numerals.exact(variable.value, variable.source)
        return self.numerals.keep(quotient, variable.source)

    def _read_declaration(self, keyword: str) -> None:
        self._take()
        while self.token.kind == "name":
            _, name, start = self._take()
            if name in self.columns:
                self._declare(keyword, self.columns[name], start)
            else:
                self.text.warn(start, f"{{}} is in no statement above, so `{keyword}` ignores it", name)
            if self.token.word == ",":
                self._take()
        self._end_statement()

    def _declare(self, keyword: str, column: int, start: int) -> None:
        if keyword != "free":
            self.integers.add(BOUND, column, 1.0, start)
        if keyword == "bin":
            self.bounds[AT_LEAST][column], self.bounds[AT_MOST][column] = Term(column, 0, start), Term(column, 1, start)
        if keyword == "free":
            if column in self.bounds[AT_LEAST] or column in self.bounds[AT_MOST]:
                raise self.text.error(start, "this variable is declared free, but has a bound: remove one of the two")
            self.bounds[AT_LEAST][column] = Term(column, -math.inf, start)
