"""Write CPLEX's LP format, keeping to what Gurobi, HiGHS and GLPK read too."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.io.cplex_lp import constants
from formalsimplex.io.export import (
    RELATIONS,
    Renaming,
    attributes_of,
    objectives_of,
    one_line,
    one_sided,
    split_notice,
)
from formalsimplex.io.lp_text.keywords import KEYWORDS, SECOND_WORDS
from formalsimplex.io.names import Namer
from formalsimplex.io.pieces import BLANK, NOTHING, Numbers, Pieces
from formalsimplex.io.spelling import break_lines
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model

LINE_WIDTH = 100
INDENT = 2  # Of a line that goes on from the one above.
LONGEST_NAME = 255
LEGAL_SIGNS = """\n_!"#$%&(),.?@`'{}|~"""  # The line feed parts the names.
RESERVED = "|".join(re.escape(word.decode()) for word in (*KEYWORDS, *SECOND_WORDS, b"free"))
# Some readers take any word that starts like `inf` or `nan` for a number.
ILLEGAL_START = rf"\n(?=[\d.,()\n]|(?=[A-Za-z.]{{2}})(?i:inf|nan|(?=[a-z.]++\n)(?:{RESERVED})\n))"


def lp_lines(model: Model) -> tuple[Iterator[str], list[str]]:
    """The file's lines, some of them joined already, and the warnings."""
    if model.columns and not model.rows:
        nothing = Matrix.from_entries((1, model.columns), [], [], [])
        lines, warnings = lp_lines(model.replace(matrix=nothing, row_lower=0, row_upper=math.inf, row_names=None))
        return lines, ["GLPK reads no LP file without rows, so the row 0 >= 0 is added", *warnings]
    writer = _LpWriter(model)
    return writer.lines(), split_notice(writer.sides, "the LP format") + writer.renaming.notice()


def lp_renaming() -> Renaming:
    return Renaming("the LP format", _legal, LONGEST_NAME, by_lines=True)


def _legal(names: str) -> str:
    signs = map(chr, range(128)) if names.isascii() else set(names)
    return re.sub(ILLEGAL_START, "\n_", names.translate({ord(sign): _stand_in(sign) for sign in signs}))


def _stand_in(sign: str) -> str:
    """The character, or if a name may not hold it, a round bracket, a plain letter, a code point or `_`."""
    if sign.isascii():
        return sign if sign.isalnum() or sign in LEGAL_SIGNS else {"[": "(", "]": ")"}.get(sign, "_")
    plain = unicodedata.normalize("NFD", sign)[0]
    return plain if plain.isascii() and plain.isalpha() else f"u{ord(sign):04x}"


class _LpWriter:
    def __init__(self, model: Model) -> None:
        self.model, self.renaming, self.objectives = model, lp_renaming(), objectives_of(model)
        self.sides, self.pieces = one_sided(model), Pieces()
        columns = self.renaming.of(model.column_names)
        labels = self.renaming.of([*self.sides.names, *(each.name for each in self.objectives)], unnamed="obj")
        self.row_labels, self.objective_labels = labels[: len(self.sides.names)], labels[len(self.sides.names) :]
        # The columns that stand for constants come last. Each is known by its objective's number.
        numbers = [k for k, objective in enumerate(self.objectives) if objective.constant]
        namer = Namer(columns if numbers else ())
        self.constants = {k: namer.new(constants.COLUMN + str(k) * bool(model.objectives)) for k in numbers}
        self.columns = self.pieces.words([*columns, *self.constants.values()])

    def lines(self) -> Iterator[str]:
        model = self.model
        if model.name:
            yield f"\\Problem name: {one_line(model.name)}"
        yield from (constants.COMMENT + name for name in self.constants.values())
        yield model.sense.capitalize() + " multi-objectives" * bool(model.objectives)
        for k in range(len(self.objectives)):
            yield from self._objective(k)
        yield "Subject To"
        yield from self._rows()
        yield from self._bounds()
        if len(integers := self.columns[: model.columns][model.integer]):
            yield "Generals"
            yield from self._wrapped(np.array([np.full_like(integers, BLANK), integers]), np.zeros(1, np.intp))
        yield "End"

    def _objective(self, k: int) -> Iterator[str]:
        """The first objective lists every column, to keep their order and those that are in no row."""
        objective, label = self.objectives[k], self.objective_labels[k]
        if self.model.objectives:
            yield " ".join([f" {label}:", *map("=".join, attributes_of(objective).items())])
        cost = np.append(objective.cost, [objective.constant * (own == k) for own in self.constants])
        listed = np.flatnonzero((cost != 0) | (np.arange(len(cost)) < min(1 if k else math.inf, self.model.columns)))
        opening = f" {label}:" if objective.name and not self.model.objectives else ""
        if len(listed) or opening:
            start = np.array([0, len(listed)])
            yield from self._statements([self.pieces.words([opening])], start, listed, cost[listed], [])

    def _rows(self) -> Iterator[str]:
        sides, words = self.sides, self.pieces.words
        start, column, value = self.model.matrix.transposed().with_columns(sides.row)[1:]
        if self.model.columns:  # Not every reader takes an empty left side, so it gets the first column, times 0.
            is_empty = np.diff(start) == 0
            column, value = np.insert(column, start[:-1][is_empty], 0), np.insert(value, start[:-1][is_empty], 0)
            start = start + np.append(0, np.cumsum(is_empty))
        relations = words([f" {relation} " for relation in RELATIONS])[sides.relation]
        label, limit = [BLANK, words(self.row_labels), words([":"])], [relations, self.pieces.numerals(sides.limit)]
        return self._statements(label, start, column, value, limit)

    def _statements(
        self, label: list[Any], start: Numbers, column: Numbers, value: Reals, limit: list[Any]
    ) -> Iterator[str]:
        """Statement k is a label, the terms from `start[k]` up to `start[k + 1]`, and a limit.

        Each of those is an item of up to four pieces, and a line may end after any item.
        """
        count, has_size = len(start) - 1, np.abs(value) != 1
        at_label = start[:-1] + 2 * np.arange(count)
        at_term = np.arange(len(value)) + np.repeat(2 * np.arange(count) + 1, np.diff(start))
        plus, minus = self.pieces.words([" + ", " - "])
        signs, sizes = np.where(value < 0, minus, plus), np.full(len(value), NOTHING, np.int32)
        firsts = start[:-1][np.diff(start) > 0]
        signs[firsts[value[firsts] >= 0]] = BLANK
        sizes[has_size] = self.pieces.numerals(np.abs(value[has_size]))
        term = [signs, sizes, np.where(has_size, BLANK, NOTHING), self.columns[column]]
        fields = np.full((len(term), len(value) + 2 * count), NOTHING, np.int32)
        for places, item in ((at_label, label), (at_term, term), (at_label + np.diff(start) + 1, limit)):
            for field, pieces in zip(fields, item, strict=False):
                field[places] = pieces
        return self._wrapped(fields, at_label)

    def _wrapped(self, fields: Numbers, firsts: Numbers) -> Iterator[str]:
        """The lines of the items. Those in `firsts` start a statement, which goes on over indented lines."""
        starts_line = np.zeros(fields.shape[1], np.int8)
        starts_line[firsts] = 1
        break_lines(np.asarray(sum(map(self.pieces.widths, fields))), starts_line, LINE_WIDTH, INDENT)
        indents = INDENT * starts_line
        indents[firsts] = NOTHING
        return self.pieces.lines(indents, *fields, starts_line=starts_line)

    def _bounds(self) -> Iterator[str]:
        """Each has the form `x = 1`, `x free`, `x >= 1` or `0 <= x <= 1`."""
        ones, pieces = np.ones(len(self.constants)), self.pieces
        lower, upper = np.append(self.model.lower, ones), np.append(self.model.upper, ones)
        listed = np.flatnonzero((lower != 0) | (upper < np.inf))
        lower, upper = lower[listed], upper[listed]
        equal, free, at_least, at_most = pieces.words([" = ", " free", " >= ", " <= "])
        relation = np.select([lower == upper, upper < np.inf, lower > -np.inf], [equal, at_most, at_least], free)
        has_both, has_limit = relation == at_most, relation != free
        before, after = np.full((2, len(listed)), NOTHING)
        before[has_both] = pieces.numerals(lower[has_both])
        after[has_limit] = pieces.numerals(np.where(has_both, upper, lower)[has_limit])
        if len(listed):
            yield "Bounds"
            yield from pieces.lines(
                " ", before, np.where(has_both, at_most, NOTHING), self.columns[listed], relation, after
            )
