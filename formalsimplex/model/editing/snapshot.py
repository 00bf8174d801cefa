"""A model as it stood at one solve. It becomes a `Model` only if someone asks for that."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.deferred import Computed, Deferred
from formalsimplex.base.scans import positions_among
from formalsimplex.model.basis import Basis, statuses_in
from formalsimplex.model.decimals import FIELDS, exact_entries
from formalsimplex.model.editing.lines import FrozenLines
from formalsimplex.model.model import Model, Sense, unchecked_model
from formalsimplex.model.standard_form import StandardForm

if TYPE_CHECKING:
    from fractions import Fraction


class Snapshot(Deferred[Model]):
    """An edited model as it stood at one solve.

    `first` is the model before any edit. `exact` holds the edited numbers that the form's floats do not.
    """

    def __init__(
        self,
        first: Model,
        form: StandardForm,
        sense: Sense,
        lines: tuple[FrozenLines, FrozenLines],
        exact: dict[tuple[int, int], Fraction],
        exact_offset: Fraction | None,
    ) -> None:
        self.first, self.form, self.sense, (self.rows, self.columns) = first, form, sense, lines
        self.exact, self.exact_offset = exact, exact_offset
        self.sign = -1 if sense == "maximize" else 1

    def has_lines_of(self, other: object) -> bool:
        """Whether that is a snapshot of the same solver, with the same rows and columns."""
        if not isinstance(other, Snapshot) or other.first is not self.first:
            return False
        pairs = (self.rows, other.rows), (self.columns, other.columns)
        return all(np.array_equal(own.serials, its.serials) and own.names == its.names for own, its in pairs)

    def statuses_of(self, basis: Basis) -> tuple[Flags, tuple[str, ...]]:
        """Match a basis as `statuses_in` does, but skip the names if it is of the very same rows and columns."""
        if self.has_lines_of(vars(basis)["_owner"]):
            return basis._statuses.copy(), ()
        return statuses_in(basis, self.value)

    def build(self) -> Model:
        form, n = self.form, self.form.matrix.shape[1]
        model = unchecked_model(
            cost=self.sign * form.cost[:n] + 0.0,
            matrix=form.matrix,
            row_lower=form.lower[n:].copy(),
            row_upper=form.upper[n:].copy(),
            lower=form.lower[:n].copy(),
            upper=form.upper[:n].copy(),
            sense=self.sense,
            offset=self.sign * form.offset + 0.0,
            name=self.first.name,
            objective_name=self.first.objective_name,
            row_names=self.rows.names,
            column_names=self.columns.names,
            origin=self.first.origin,
        )
        if self.first.objectives:  # A new column costs nothing in any of them.
            former = np.minimum(self.columns.serials, self.first.columns)
            objectives = (each._replace(cost=np.append(each.cost, 0)[former]) for each in self.first.objectives)
            model = model.replace(objectives=objectives)
        if not (self.first._decimals or self.exact or self.exact_offset or self.rows.exact or self.columns.exact):
            return model
        # Reading the numerals of a file takes far longer than a solve, and only exact arithmetic needs them.
        floats = {field: getattr(model, field) for field in FIELDS}
        return model._with_decimals({key: Computed(partial(self._exact_entries, key, floats[key])) for key in FIELDS})

    def _exact_entries(self, field: str, own: Any) -> dict[int, Fraction]:
        """The exact numbers of one field. One from the first model is kept if the float in its place is unchanged."""
        first = exact_entries(self.first, field)
        if field == "offset":
            floats, placed = np.array([own]), first if self.exact_offset is None else {0: self.exact_offset}
        elif field == "matrix":
            floats, placed = own.value, self._placed_entries(first) if first or self.exact else {}
        else:
            lines = self.rows if field.startswith("row_") else self.columns
            first |= {
                serial: number for (own, serial), number in lines.exact.items() if own == field.removeprefix("row_")
            }
            positions = positions_among(lines.serials, np.array(list(first), np.int64))
            floats, placed = own, dict(zip(positions.tolist(), first.values(), strict=True))
        return {k: number for k, number in placed.items() if k >= 0 and float(number) == floats[k]}

    def _placed_entries(self, first: dict[int, Fraction]) -> dict[int, Fraction]:
        old, new = self.first.matrix, self.form.matrix
        rows, columns = old.row.tolist(), old.entry_columns().tolist()
        numbers = {(rows[k], columns[k]): number for k, number in first.items()} | self.exact
        places = zip(
            self.rows.serials[new.row].tolist(), self.columns.serials[new.entry_columns()].tolist(), strict=True
        )
        return {k: numbers[place] for k, place in enumerate(places) if place in numbers}
