"""What a text says of single variables: their signs, their bounds, and which are integers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

from formalsimplex.io.errors import quoted
from formalsimplex.io.parsing.builder import Limit, ModelBuilder
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.tokens import DOTS, Token, Tokens

ZERO = Fraction()
_NUMBERED = re.compile(r"(.*\D)(\d{1,9})")
_INDEXED = re.compile(r"([^\W\d_]+?)_?(?:[ijk]{0,3}|[\[({][ijk,]+[\])}])")
_STEM = re.compile(r"([^\W\d_]+)[\d_\[({].*")
NOT_A_SUBJECT = "is no variable, and is not understood here: write a line such as `x, y >= 0` or `x free`"
MAX_GROUPS = 100  # Each stands for many variables, so that a text full of them would not take linear time.


class Condition(NamedTuple):
    """A side that it says nothing of is None."""

    lower: Limit | None = None
    upper: Limit | None = None
    is_integer: bool = False


CONDITIONS = {
    "free": Condition(-inf),
    "nonnegative": Condition(ZERO),
    "nonpositive": Condition(-inf, ZERO),
    "integer": Condition(is_integer=True),
    "binary": Condition(ZERO, Fraction(1), is_integer=True),
}


class Columns:
    """The variables by name. Conditions wait until all are known, since `x1, ..., x4` and `xi` stand for several."""

    def __init__(self, page: Page, builder: ModelBuilder) -> None:
        self._page, self._builder = page, builder
        self.numbers: dict[str, int] = {}
        self.named: set[int] = set()  # The columns that a condition names one by one.
        self._conditions: list[tuple[Tokens, Condition, int]] = []
        self._declared: set[Token] = set()
        self._groups = 0

    def of(self, name: Token) -> int:
        if name.meaning not in self.numbers:
            self.numbers[name.meaning] = self._builder.add_column(name.word, name.position)
        return self.numbers[name.meaning]

    def declare(self, subjects: Tokens, condition: Condition, position: int) -> None:
        """As `require`, for a condition in words. Any other word beside it may turn its meaning, as "seldom" does."""
        if not self._page.has_end:  # An LP file may declare a variable that it does not use.
            self._declared.update(subjects)
        self.require(subjects, condition, position)

    def require(self, subjects: Tokens, condition: Condition, position: int) -> None:
        """Record a condition on `subjects`, which are names and dots. With none, every variable is meant."""
        self._conditions.append((subjects, condition, position))

    def apply_conditions(self) -> None:
        """Turn the conditions into bounds. A variable's own sign overrides one that is said of all, or of a family."""
        families: dict[str, list[int]] = {}
        for name, column in self.numbers.items():
            if stem := _STEM.fullmatch(name):
                families.setdefault(stem[1], []).append(column)
        general = []
        for subjects, condition, position in self._conditions:
            for columns, is_general in self._resolved(subjects, families, position):
                self.named.update(() if is_general else columns)
                if is_general and condition.lower in (0, -inf):
                    general.append((columns, condition, position))
                else:
                    self._apply(columns, condition, position)
        signed = set(self._builder.lower)
        for columns, condition, position in general:
            only_sign = condition in (CONDITIONS["free"], CONDITIONS["nonnegative"], CONDITIONS["nonpositive"])
            self._apply([j for j in columns if not (only_sign and j in signed)], condition, position)

    def _apply(self, columns: list[int], condition: Condition, position: int) -> None:
        for column in columns:
            self._builder.bound(column, condition.lower, condition.upper, position)
            if condition.is_integer:
                self._builder.make_integer(column, position)

    def _resolved(
        self, subjects: Tokens, families: dict[str, list[int]], position: int
    ) -> Iterator[tuple[list[int], bool]]:
        """Lists of columns, each with whether it was named as a whole."""
        if not subjects:
            yield self._group(list(self.numbers.values()), position), True
        for at, token in enumerate(subjects):
            indexed = _INDEXED.fullmatch(token.meaning) if token.meaning not in self.numbers else None
            if token.kind == DOTS:
                yield self._group(self._between(subjects, at), position), False
            elif indexed and indexed[1] in families:
                yield self._group(families[indexed[1]], position), True
            elif not (at and subjects[at - 1].kind == DOTS and token.meaning not in self.numbers):
                if token in self._declared and token.meaning not in self.numbers:
                    raise self._page.error(token, f"{quoted(token.word)} {NOT_A_SUBJECT}")
                yield [self.of(token)], False

    def _group(self, columns: list[int], position: int) -> list[int]:
        self._groups += 1
        if self._groups > MAX_GROUPS:
            raise self._page.text.error(position, f"at most {MAX_GROUPS} conditions may stand for many variables each")
        return columns

    def _between(self, subjects: Tokens, at: int) -> list[int]:
        """The variables that the dots at this index stand for. The last may be `xn`."""
        first = _NUMBERED.fullmatch(subjects[at - 1].meaning) if 0 < at < len(subjects) - 1 else None
        last = first and re.fullmatch(rf"{re.escape(first[1])}_?(?:(\d{{1,9}})|n)", subjects[at + 1].meaning)
        if not (first and last):
            raise self._page.error(subjects[at], "dots stand between two numbered names, as in `x1, ..., x4`")
        least, most = int(first[2]), int(last[1]) if last[1] else inf
        numbered = ((_NUMBERED.fullmatch(name), column) for name, column in self.numbers.items())
        return [j for name, j in numbered if name and name[1] == first[1] and least <= int(name[2]) <= most]
