"""A position in floats, over one of the engines' own tableaux."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from formalsimplex.arrays import Reals
from formalsimplex.model import Model
from formalsimplex.places import BASIC
from formalsimplex.prepare.standard import standard_form
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tableau.opening import tableau_of
from formalsimplex.tableau.vector import Vector, vector_of
from formalsimplex.textbook.position import Position, resting_place, resting_value


class Numbers(NamedTuple):
    """The arrays cover all n + m variables."""

    places: Sequence[int]
    lower: Reals
    upper: Reals
    values: Reals
    prices: Reals
    objective: float


class FloatPosition(Position):
    """`tableau` is the primal tableau."""

    zero = 0.0

    def __init__(self, tableau: WorkingTableau, numbers: Numbers, least_rate: float = 0.0) -> None:
        self._tableau, self._numbers, self.least_rate = tableau, numbers, least_rate
        self.rows, self.columns = (
            np.asarray(part).tolist() for part in (tableau.row_variables, tableau.column_variables)
        )
        self.places, self.values = numbers.places, numbers.values.tolist()
        self.lower, self.upper = numbers.lower.tolist(), numbers.upper.tolist()
        self._line_of = {variable: line for part in (self.rows, self.columns) for line, variable in enumerate(part)}

    @cached_property
    def prices(self) -> list[float]:
        return list(self._numbers.prices.tolist())

    @property
    def objective(self) -> float:
        return self._numbers.objective

    def row(self, basic: int) -> dict[int, float]:
        return _by_variable(self._tableau.row_array(self._line_of[basic]), self.columns)

    def column(self, nonbasic: int) -> dict[int, float]:
        return _by_variable(self._tableau.column_array(self._line_of[nonbasic]), self.rows)


def float_position(model: Model, layout: Sequence[int], wanted: Sequence[int]) -> FloatPosition:
    """The model's own numbers at a basis. A nonbasic variable takes its wanted place if it has that bound."""
    form = standard_form(model)
    tableau = tableau_of(form.matrix, np.array(layout, np.int32))
    tableau.be_careful()
    tableau.refresh()
    rows, columns = np.asarray(tableau.row_variables), np.asarray(tableau.column_variables)
    places, values, prices = [BASIC] * len(layout), np.zeros(len(layout)), np.zeros(len(layout))
    for variable in columns.tolist():
        bounds = form.lower[variable], form.upper[variable]
        places[variable] = resting_place(*bounds, wanted[variable])
        values[variable] = resting_value(*bounds, places[variable])
    basic_values, charges = Vector(len(rows)), Vector(len(columns))
    tableau.times(vector_of(values[columns]), -1.0, basic_values)
    tableau.transposed_times(vector_of(form.cost[rows]), 1.0, charges)
    values[rows], prices[columns] = basic_values.toarray(), form.cost[columns] - charges.toarray()
    objective = float(form.cost @ values + form.offset)
    return FloatPosition(tableau, Numbers(places, form.lower, form.upper, values, prices, objective))


def _by_variable(line: Reals, variables: Sequence[int]) -> dict[int, float]:
    filled = np.flatnonzero(line)
    return dict(zip(map(variables.__getitem__, filled.tolist()), np.asarray(line)[filled].tolist(), strict=True))
