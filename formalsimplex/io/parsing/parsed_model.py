"""What every parser makes of a file, and the one way from there to a Model."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.io.errors import INFINITE_COEFFICIENT, ReadError, quoted
from formalsimplex.io.parsing.entries import CONSTANT, OBJECTIVE, Entries
from formalsimplex.io.parsing.numerals import Numerals
from formalsimplex.io.parsing.objectives import ParsedObjective
from formalsimplex.model.decimals import exact_cost, exact_entries
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import INFINITE_BOUND, Model, Origin, Sense
from formalsimplex.model.objective import Objective

ZERO_STAYS = "0 stays its lower bound, and no value fits"  # What both LP formats make of a negative upper bound.


class Written(NamedTuple):
    """Where one of a model's arrays was written: its element `element[k]` comes from `source[k]`."""

    numerals: Numerals
    element: NDArray[np.int32] | None  # None stands for every element in turn.
    source: NDArray[np.intp]


class ParsedModel(NamedTuple):
    """Entries that share a place add up. A row with no entry for a side is open there; a column's are 0 and none."""

    numerals: Numerals
    has_long_numerals: bool
    name: str
    sense: Sense
    objective_name: str
    row_names: list[str]
    column_names: list[str]
    terms: Entries  # The coefficients, the costs and the objective's constant.
    row_lower: Entries
    row_upper: Entries
    lower: Entries
    upper: Entries
    integers: Entries  # One wherever a column is declared integer.
    typed_as: str = ""  # As in `Origin`, and so is the next.
    unsigned: tuple[str, ...] = ()
    objectives: tuple[ParsedObjective, ...] = ()  # If there are any, the costs in `terms` do not count.

    def to_model(self) -> Model:
        if not self.objectives:
            return self._model()
        model = self._replace(terms=self.terms.take(self.terms.row != OBJECTIVE))._model()
        try:
            return model.replace(objectives=[self._objective(*parsed) for parsed in self.objectives])
        except (ValueError, OverflowError) as error:
            raise error if isinstance(error, ReadError) else self.numerals.text.error(-1, str(error)) from None

    def _objective(self, heading: Objective, terms: Entries) -> Objective:
        alone = self._replace(terms=terms)._model()
        constant: Any = exact_entries(alone, "offset").get(0, alone.offset)
        return heading._replace(cost=exact_cost(alone), constant=constant)

    def _model(self) -> Model:
        rows, columns = len(self.row_names), len(self.column_names)
        matrix, cost, offset = self._split_terms()
        arrays = {"cost": _spread(columns, 0.0, cost.column, cost.value)}
        written = {
            "matrix": Written(self.numerals, None, matrix.source),
            "cost": Written(self.numerals, cost.column, cost.source),
            "offset": Written(self.numerals, np.zeros_like(offset.row), offset.source),
        }
        for side in ("row_lower", "row_upper", "lower", "upper"):
            arrays[side], written[side] = self._side(side)
        start = np.searchsorted(matrix.column, np.arange(columns + 1, dtype=np.int32)).astype(np.int32)
        text = self.numerals.text
        model = Model(
            matrix=Matrix((rows, columns), start, matrix.row, matrix.value),
            sense=self.sense,
            offset=offset.value.sum(),
            integer=_spread(columns, 0.0, self.integers.column, 1.0),
            name=self.name,
            objective_name=self.objective_name,
            row_names=self.row_names,
            column_names=self.column_names,
            origin=Origin(text.file, "direct", text.warnings(), typed_as=self.typed_as, unsigned=self.unsigned),
            **arrays,
        )
        # Where every float gives its decimal back, the text need not be kept.
        return model._with_decimals(written) if self.has_long_numerals or self.numerals.worked_out else model

    def declared_integer_at(self, column: int) -> int:
        return int(self.integers.source[(self.integers.column == column).argmax()])

    def _split_terms(self) -> tuple[Entries, Entries, Entries]:
        infinite = np.isinf(self.terms.value)
        if infinite.any():
            position = self.numerals.position(self.terms.source[infinite.argmax()])
            raise self.numerals.text.error(position, INFINITE_COEFFICIENT)
        terms = self.numerals.add_up(self.terms, self.has_long_numerals)
        in_objective, constant = terms.row == OBJECTIVE, terms.column == CONSTANT
        matrix = terms.take(~in_objective & (terms.value != 0))
        return matrix, terms.take(in_objective & ~constant), terms.take(constant)

    def _side(self, side: str) -> tuple[Reals, Written]:
        of_rows, end = side.startswith("row"), side.removeprefix("row_")
        open_end = -np.inf if end == "lower" else np.inf
        given: Entries = getattr(self, side)
        entries = self.numerals.add_up(given._replace(value=widened(given.value)), self.has_long_numerals)
        names, index = (self.row_names, entries.row) if of_rows else (self.column_names, entries.column)
        impossible = widened(entries.value) == -open_end
        if impossible.any():
            k = impossible.argmax()
            raise self.numerals.text.error(
                self.numerals.position(entries.source[k]),
                f"the {end} bound of {quoted(names[index[k]])} is {-open_end:+}, which no value can meet "
                f"({INFINITE_BOUND:g} and more count as infinite)",
            )
        values = _spread(len(names), 0.0 if side == "lower" else open_end, index, entries.value)
        return values, Written(self.numerals, index, entries.source)


def widened(bounds: Reals) -> Reals:
    """The bounds, with those that are large enough to mean "none" made infinite."""
    return np.where(np.abs(bounds) >= INFINITE_BOUND, np.copysign(np.inf, bounds), bounds)


def last_bounds(given: Entries, end: str, names: list[str], numerals: Numerals) -> Entries:
    """Keep the last of several bounds on one side of a column. Solvers differ on that, so warn of a change."""
    entries, repeats = given.by_place()
    value = widened(entries.value)
    changed = np.flatnonzero(repeats & (value != np.roll(value, 1)))
    if len(changed):
        name, position = names[entries.column[changed[0]]], numerals.position(entries.source[changed[0]])
        numerals.text.warn(position, f"{{}} gets a second {end} bound, which replaces the first", name, len(changed))
    return entries.take(~np.roll(repeats, -1))


def warn_of_negative_upper(
    lower: Entries, upper: Entries, names: list[str], numerals: Numerals, outcome: str
) -> Entries:
    """Warn of, and return, the negative upper bounds of columns with no lower one. Solvers differ on those."""
    has_lower = np.zeros(len(names), bool)
    has_lower[lower.column] = True
    negative = upper.take((upper.value < 0) & ~has_lower[upper.column])
    if negative.size:
        message = f"{{}} has a negative upper bound and no lower one, so {outcome}: give it a lower bound"
        numerals.text.warn(numerals.position(negative.source[0]), message, names[negative.column[0]], negative.size)
    return negative


def _spread(size: int, default: float, index: NDArray[np.int32], values: Reals | float) -> Reals:
    array = np.full(size, default)
    array[index] = values + 0.0  # Adding zero turns -0.0 into 0.0.
    return array
