"""A position read as the paper's tableau, one line at a time, so that a large one is never held whole.

The paper's variables are y1..yn, the model's columns as they are, and then a slack for each row: `activity - lower`,
or `upper - activity` for an equality and for a row with only an upper bound. The last column holds the values of the
basic y while each nonbasic y stands at its bound, which need not be zero. For a model with `y >= 0` and nothing
else, this is exactly the paper's tableau.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from formalsimplex.base.basis_status import ABOVE, AT_UPPER, AT_ZERO, BELOW
from formalsimplex.model.model import Model, variable_name
from formalsimplex.textbook.position import Number, Position

MAX_ENTRIES = 25_000_000  # As text, a tableau this large takes between 50 MB and 500 MB.


class TableauError(ValueError):
    """A tableau cannot be given as it was asked for."""


def check_size(rows: int, columns: int) -> None:
    """Raise TableauError if a tableau of these rows and columns, with the last of each, cannot be given whole."""
    if (entries := (rows + 1) * (columns + 1)) > MAX_ENTRIES:
        raise TableauError(
            f"the tableau is too large to give whole: {rows + 1:,} by {columns + 1:,} makes "
            f"{entries:,} entries, and the limit is {MAX_ENTRIES:,}"
        )


def formal_label(label: int, rows: int, columns: int) -> int:
    """The label that a variable has on the formal tableau, by the paper's rule (1)."""
    return (label + rows - 1) % (rows + columns) + 1


class Sheet:
    """The primal tableau of a position, or its formal. Rows and columns are known by their variables.

    The paper's condensed tableau has a column for each variable that has no row. A `full` one has a column for every
    variable, in the order of the labels.
    """

    def __init__(self, model: Model, position: Position, formal: bool = False, full: bool = False) -> None:
        self.model, self.position, self.formal = model, position, formal
        self.rows, self.columns = (position.columns, position.rows) if formal else (position.rows, position.columns)
        if full:
            self.columns = sorted([*self.rows, *self.columns], key=self.label)
        self.exact = position.exact
        self._side = -1 if formal else 1
        downward = (model.row_upper < inf) & ((model.row_lower == -inf) | (model.row_lower == model.row_upper))
        self._signs: list[int] = [1] * model.columns + np.where(downward, -1, 1).tolist()

    def label(self, variable: int) -> int:
        return formal_label(variable + 1, self.model.rows, self.model.columns) if self.formal else variable + 1

    def name(self, variable: int) -> str:
        return variable_name(self.model, variable)

    def called(self, variable: int) -> str:
        return f"y{self.label(variable)} ({self.name(variable)})"

    def has_row(self, variable: int) -> bool:
        """Whether the variable is basic in this tableau."""
        return self.position.is_basic(variable) != self.formal

    def column(self, variable: int) -> Mapping[int, Number]:
        """The nonzero entries in the variable's column, which is a unit column if it has a row too."""
        return {variable: self.position.zero + 1} if self.has_row(variable) else self.line(variable)

    def foot(self, variable: int) -> Number:
        """The variable's entry in the last row."""
        return self.position.zero if self.has_row(variable) else self.margin(variable)

    def line(self, variable: int) -> Mapping[int, Number]:
        """The nonzero entries in the variable's row or column, whichever it has in the condensed tableau."""
        signs, edge = self._signs, self.position.edge(variable)
        sign = signs[variable] * (-self._side if self.position.is_basic(variable) else self._side)
        return {other: entry if signs[other] == sign else -entry for other, entry in edge.items()}

    def margin(self, variable: int) -> Number:
        """The entry that ends the variable's row or column."""
        position = self.position
        if position.is_basic(variable):
            return self._side * self._as_y(variable, position.values[variable]) + position.zero
        return -self._side * self._signs[variable] * position.reduced_costs[variable] + position.zero

    @property
    def corner(self) -> Number:
        return self._side * self.position.objective + self.position.zero

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Iterator[list[Number]]:
        """Yield these rows, cut to these columns and each with its last entry, and then the last row."""
        zero = self.position.zero
        slots = {variable: slot for slot, variable in enumerate(columns)}
        for variable in rows:
            entries = [zero] * len(columns)
            for other, entry in (*self.line(variable).items(), (variable, zero + 1)):
                if other in slots:
                    entries[slots[other]] = entry
            yield [*entries, self.margin(variable)]
        yield [*map(self.foot, columns), self.corner]

    def whole_rows(self) -> Iterator[list[Number]]:
        check_size(len(self.rows), len(self.columns))
        return self.block(self.rows, self.columns)

    def bounds(self, variable: int) -> tuple[Number, Number]:
        """The bounds of the variable's y in the primal tableau."""
        ends = self._as_y(variable, self.position.lower[variable]), self._as_y(variable, self.position.upper[variable])
        return min(ends), max(ends)

    def standing(self, variable: int, place: int | None = None) -> tuple[str, Number]:
        """Where a y stands, or would stand in another place, unless it is basic and within its bounds.

        The word is `lower`, `upper`, `fixed` or `free`, or in phase 1 `below` or `above`. The number is that bound.
        """
        place = self.position.statuses[variable] if place is None else place
        low, high = self.bounds(variable)
        is_high = (place in (AT_UPPER, ABOVE)) == (self._signs[variable] > 0)
        if place in (BELOW, ABOVE):
            return ("above", high) if is_high else ("below", low)
        if place == AT_ZERO:
            return "free", self.position.zero
        return ("fixed", low) if low == high else ("upper", high) if is_high else ("lower", low)

    def sign(self, variable: int) -> int:
        """Whether y rises (+1) or falls (-1) with the column's value or the row's activity."""
        return self._signs[variable]

    def origin(self, variable: int) -> Number:
        """The value or activity at which y is zero."""
        row = variable - self.model.columns
        if row < 0 or (self.model.row_lower[row] == -inf and self.model.row_upper[row] == inf):
            return self.position.zero
        return (self.position.lower if self._signs[variable] > 0 else self.position.upper)[variable]

    def _as_y(self, variable: int, value: Number) -> Number:
        return self._signs[variable] * (value if abs(value) == inf else value - self.origin(variable))
