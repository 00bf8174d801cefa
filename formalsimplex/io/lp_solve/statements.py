"""The objective and the constraints of lp_solve's LP format, read from its tokens into ledgers.

A constraint has two or three *sides*. Its variables move to one of them, the *inner* side. Each other side limits the
inner one, by its own constants less those of the inner side. Here a relation is -1, 0 or +1, for `<=`, `=` and `>=`.
"""

from __future__ import annotations

import re

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.io.errors import ReadError, number_fault, row_named_twice
from formalsimplex.io.lp_solve.bounds import ColumnBounds
from formalsimplex.io.lp_solve.faults import CAUSES, DECLARING_WORDS, MISSING_SIGN, TOO_MANY_RELATIONS
from formalsimplex.io.lp_text.causes import lp_fault
from formalsimplex.io.parsing.entries import CONSTANT, OBJECTIVE
from formalsimplex.io.text import Text

if not cython.compiled:
    from formalsimplex.io.lp_solve.tokens import END_OF_TEXT, EQUAL, MINUS, NAME, NUMBER, LpSolveTokens
    from formalsimplex.io.parsing.tables import Ledger, NameTable


class LpSolveStatements:
    """`relations` has an entry for each row: its relation as the value, which is 0 once it has both its sides."""

    def __init__(self, text: Text, bounds: ColumnBounds) -> None:
        self.tokens, self._bounds = LpSolveTokens(text), bounds
        self.columns, self.labels = NameTable(text.data), NameTable(text.data)
        self.terms, self.row_lower, self.row_upper = Ledger(), Ledger(), Ledger()
        self.labelled, self.relations, self.on_right = Ledger(), Ledger(), Ledger()
        self._parts = Ledger()  # The terms of the statement in hand, each with its side as the row.
        self._start = self._label_end = self._inner = self._sides = self._first = self._second = 0

    def read_objective(self) -> tuple[str, int]:
        """Its label, and how many terms it has. The semicolon is left."""
        label = self.tokens.text.word(self._start, self._label_end) if self._read_label() else ""
        self._read_expression(0)
        for k in range(self._parts.count):
            self.terms.add(OBJECTIVE, self._parts.column[k], self._parts.value[k], self._parts.source[k])
        return label, self._parts.count

    def at_declaration(self) -> bool:
        """Whether a word such as `int` comes next, and then a name."""
        if self.tokens.kind != NAME or self.tokens.end - self.tokens.start > 4 or self.tokens.following() in b":<>=+-":
            return False
        mark, is_keyword = self.tokens.mark, self.tokens.word().lower() in DECLARING_WORDS
        self.tokens.advance()
        is_keyword = is_keyword and self.tokens.kind == NAME
        self.tokens.go_to(mark)
        return is_keyword

    def read_constraints(self) -> None:
        while self.tokens.kind != END_OF_TEXT and not self.at_declaration():
            self._read_constraint()

    def end_statement(self) -> None:
        if not self.tokens.is_symbol(ord(";")):
            raise self._expected("a semicolon")
        self.tokens.advance()

    def _expected(self, what: str) -> ReadError:
        return lp_fault(self.tokens.text, self.tokens.mark, self.tokens.start, self.tokens.end, what, CAUSES)

    def _read_label(self) -> bool:
        self._start, self._label_end, self._parts.count = self.tokens.start, self.tokens.end, 0
        if self.tokens.kind != NAME or self.tokens.following() != ord(":"):
            return False
        self.tokens.advance()
        self.tokens.advance()
        return True

    def _read_expression(self, side: int) -> None:
        """A missing sign is a plus."""
        first, previous = self._parts.count, self.tokens.start
        while self.tokens.kind <= MINUS:
            if self._parts.count > first and self.tokens.kind <= NAME:
                self.tokens.text.warn(previous, MISSING_SIGN, self.tokens.text.word(previous, self.tokens.mark))
            previous = self.tokens.start
            self._read_term(side)

    def _read_term(self, side: int) -> None:
        value = 1.0
        while NAME < self.tokens.kind <= MINUS:
            value = -value if self.tokens.kind == MINUS else value
            self.tokens.advance()
        source = self.tokens.start
        if self.tokens.kind == NUMBER:
            value *= self.tokens.number
            self.tokens.advance()
            if self.tokens.is_symbol(ord("*")):
                self.tokens.advance()
            elif self.tokens.kind != NAME:
                self._parts.add(side, CONSTANT, value, source)
                return
        if self.tokens.kind != NAME:
            raise self._expected("a variable" if source < self.tokens.start else "a number or a variable")
        if self.tokens.is_word(b"nan"):
            raise self.tokens.text.error(self.tokens.start, number_fault(self.tokens.word()))
        self._parts.add(side, self.columns.add(self.tokens.start, self.tokens.end), value, source)
        self.tokens.advance()

    def _count(self, side: int, variables: bool) -> int:
        """The variables on this side, or else all its terms."""
        count = 0
        for k in range(self._parts.count):
            count += 1 if self._parts.row[k] == side and (self._parts.column[k] != CONSTANT or not variables) else 0
        return count

    def _read_constraint(self) -> None:
        has_label = self._read_label()
        self._read_sides()
        self._arrange()
        variables, row = self._count(0, True) + self._count(1, True), self._row_named() if has_label else -1
        if row >= 0:
            self._add_range(row, variables)
        elif has_label or variables != 1 or not self._add_bounds():
            self._add_row(has_label)

    def _read_sides(self) -> None:
        self._read_expression(0)
        self._sides = 1
        while self.tokens.is_relation() and self._sides < 3:
            self._second = self.tokens.kind - EQUAL
            self._first = self._second if self._sides == 1 else self._first
            self.tokens.advance()
            self._read_expression(self._sides)
            self._sides += 1
        if self._sides == 1 or self._count(self._sides - 1, False) == 0:
            raise self._expected("<=, >= or =" if self._sides == 1 else "a right-hand side")
        self.end_statement()

    def _arrange(self) -> None:
        if self._sides == 2:
            self._inner = 1 if self._count(1, True) and not self._count(0, True) else 0
            return
        self._inner = 1
        has_numbers_outside = (
            self._count(0, False) and self._count(1, False) and not self._count(0, True) + self._count(2, True)
        )
        if not has_numbers_outside or self._first * self._second <= 0:
            raise self.tokens.text.error(self._start, TOO_MANY_RELATIONS)

    def _relation(self, outer: int) -> int:
        """Of the inner side to this one."""
        return -self._first if outer < self._inner else self._second

    def _add_row(self, has_label: bool) -> None:
        row = self.relations.count
        self.relations.add(row, CONSTANT, self._relation(1 - self._inner) if self._sides == 2 else 0, self._start)
        if has_label:
            self.labels.add(self._start, self._label_end)
            self.labelled.add(row, CONSTANT, 0.0, self._start)
        for k in range(self._parts.count):
            if self._parts.column[k] != CONSTANT:
                value = self._parts.value[k] if self._parts.row[k] == self._inner else -self._parts.value[k]
                self.terms.add(row, self._parts.column[k], value, self._parts.source[k])
                if self._parts.row[k] != self._inner:
                    self.on_right.add(row, self._parts.column[k], value, self._parts.source[k])
        self._limit_row(row)

    def _row_named(self) -> int:
        """The earlier row that has this statement's label, or -1. One without a label is known as R1, R2 and so on."""
        known = self.labels.find(self._start, self._label_end)
        if known >= 0:
            return int(self.labelled.row[known])
        if self._count(0, False) or self._count(1, True):
            return -1
        label = self.tokens.text.word(self._start, self._label_end)
        if re.fullmatch(r"R[1-9]\d{0,8}", label) and int(label[1:]) <= self.relations.count:
            return int(label[1:]) - 1
        message = f"this gives a second side to the row {label!r}, but no row above has that label: is it misspelt?"
        raise self.tokens.text.error(self._start, message)

    def _add_range(self, row: int, variables: int) -> None:
        """`wood: >= 2;` gives the row `wood` its other side."""
        if variables:
            raise self.tokens.text.error(
                self._start, row_named_twice(self.tokens.text.word(self._start, self._label_end))
            )
        relation = self._relation(1 - self._inner) if self._sides == 2 else 0
        if relation * self.relations.value[row] >= 0:
            label = self.tokens.text.quote(self._start, self._label_end)
            raise self.tokens.text.error(self._start, f"the row {label} already has a bound on that side")
        self.relations.value[row] = 0.0
        self._limit_row(row)

    def _limit_row(self, row: int) -> None:
        for outer in range(self._sides):
            if outer == self._inner:
                continue
            relation, found = self._relation(outer), False
            for k in range(self._parts.count):
                if self._parts.column[k] == CONSTANT and (
                    self._parts.row[k] == outer or self._parts.row[k] == self._inner
                ):
                    sign, found = 1.0 if self._parts.row[k] == outer else -1.0, True
                    self._add_side(row, relation, sign * self._parts.value[k], self._parts.source[k])
            if not found:
                self._add_side(row, relation, 0.0, self._start)

    def _add_side(self, row: int, relation: int, value: float, source: int) -> None:
        if relation >= 0:
            self.row_lower.add(row, CONSTANT, value, source)
        if relation <= 0:
            self.row_upper.add(row, CONSTANT, value, source)

    def _add_bounds(self) -> bool:
        """A single variable with no label is bounded, and makes no row. False if its coefficient is 0."""
        at = 0
        while self._parts.column[at] == CONSTANT:
            at += 1
        if self._parts.value[at] == 0.0:
            return False
        for outer in range(self._sides):
            constants = []
            for k in range(self._parts.count if outer != self._inner else 0):
                if k != at and (self._parts.row[k] == outer or self._parts.row[k] == self._inner):
                    sign = 1.0 if self._parts.row[k] == outer else -1.0
                    constants.append((sign * self._parts.value[k], self._parts.source[k]))
            if outer != self._inner:
                term = self._parts.column[at], self._parts.value[at], self._parts.source[at]
                self._bounds.limit(term, self._relation(outer), constants or [(0.0, self._start)])
        return True
