"""Put a model together from names and fractions, for the readers that work their numbers out in Python."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import inf

from formalsimplex.io.errors import row_named_twice
from formalsimplex.io.names import named_rows
from formalsimplex.io.parsing.entries import BOUND, CONSTANT, OBJECTIVE, Entries
from formalsimplex.io.parsing.numerals import Numerals
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.text import Text
from formalsimplex.model.model import Sense

Limit = Fraction | float  # A float is an infinity.


def sides_of(relation: str, limit: Limit) -> tuple[Limit, Limit]:
    """The lower and upper side that `<`, `=` or `>` gives."""
    return -inf if relation == "<" else limit, inf if relation == ">" else limit


class ModelBuilder:
    """Each `position` is the place in the text that a message about that part should show."""

    def __init__(self, text: Text) -> None:
        self.numerals = Numerals(text)
        self.names: list[str] = []
        self.positions: list[int] = []  # Of each column.
        self.lower: dict[int, tuple[Limit, int]] = {}  # By column, the bound and its position.
        self.upper: dict[int, tuple[Limit, int]] = {}
        self.rows = 0
        self.labelled: dict[str, int] = {}
        self._terms, self._row_lower, self._row_upper, self._integers = Ledger(), Ledger(), Ledger(), Ledger()

    def add_column(self, name: str, position: int) -> int:
        self.names.append(name)
        self.positions.append(position)
        return len(self.names) - 1

    def set_objective(self, costs: Mapping[int, Fraction], constant: Fraction, position: int) -> None:
        for column, value in {**costs, CONSTANT: constant}.items():
            self._enter(self._terms, OBJECTIVE, column, value, position)

    def add_row(self, label: str, terms: Mapping[int, Fraction], lower: Limit, upper: Limit, position: int) -> None:
        if label and self.labelled.setdefault(label, self.rows) != self.rows:
            raise self.numerals.text.error(position, row_named_twice(label))
        for column, value in terms.items():
            self._enter(self._terms, self.rows, column, value, position)
        self._enter(self._row_lower, self.rows, CONSTANT, lower, position)
        self._enter(self._row_upper, self.rows, CONSTANT, upper, position)
        self.rows += 1

    def bound(self, column: int, lower: Limit | None, upper: Limit | None, position: int) -> None:
        """Add bounds on a column. Of several on one side the tightest holds, and None leaves that side alone."""
        if lower is not None and (column not in self.lower or lower > self.lower[column][0]):
            self.lower[column] = lower, position
        if upper is not None and (column not in self.upper or upper < self.upper[column][0]):
            self.upper[column] = upper, position

    def make_integer(self, column: int, position: int) -> None:
        self._integers.add(BOUND, column, 1.0, position)

    def parsed(self, typed_as: str, sense: Sense, objective_name: str) -> ParsedModel:
        labels = {row: label for label, row in self.labelled.items()}
        return ParsedModel(
            self.numerals,
            True,
            "",
            sense,
            objective_name,
            named_rows(labels, self.rows, "r", {objective_name, *self.names}),
            self.names,
            self._terms.entries(),
            self._row_lower.entries(),
            self._row_upper.entries(),
            self._bound_entries(self.lower),
            self._bound_entries(self.upper),
            self._integers.entries(),
            typed_as,
            tuple(name for column, name in enumerate(self.names) if column not in self.lower),
        )

    def _bound_entries(self, bounds: Mapping[int, tuple[Limit, int]]) -> Entries:
        ledger = Ledger()
        for column, (value, position) in bounds.items():
            self._enter(ledger, BOUND, column, value, position)
        return ledger.entries()

    def _enter(self, ledger: Ledger, row: int, column: int, value: Limit, position: int) -> None:
        rounded, source = (value, position) if isinstance(value, float) else self.numerals.keep(value, position)
        ledger.add(row, column, rounded, source)
