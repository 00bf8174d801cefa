"""A user's pivot rule in the exact engine. It sees what the compiled engine would show it, but in fractions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.exact.ratios import ZERO
from formalsimplex.model.model import Model, sense_sign, variable_name
from formalsimplex.model.pivot_rule import (
    BaseView,
    PivotRule,
    asked,
    checked_choice,
    checked_tie_break,
    checked_variable,
)
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.rational.rules import ExactRule, first_step
from formalsimplex.textbook.rational.vertex import Vertex


class CustomExactRule(ExactRule):
    def __init__(self, user: PivotRule, vertex: Vertex, formal: bool, model: Model) -> None:
        super().__init__(vertex, formal)
        self._user, self._formal, self._model, self._has_started = user, formal, model, False

    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        if not self._has_started:
            self._has_started = True
            asked(self._user, "start", self._view(vertex))
        view = self._view(vertex)
        return view.variable_of(checked_choice(self._user, view, view.eligible.__contains__))

    def break_tie(self, vertex: Vertex, chosen: int, tied: Sequence[int]) -> int:
        view = self._view(vertex)
        rows = tuple(map(view.row_of, tied))
        return tied[rows.index(checked_tie_break(self._user, view, view.column_of(chosen), rows))]

    def pivoted(self, before: Vertex, after: Vertex, entering: int, leaving: int) -> None:
        view = self._view(after)
        asked(self._user, "pivoted", view, view.row_of(entering), view.column_of(leaving))

    def _view(self, vertex: Vertex) -> _ExactView:
        return _ExactView(vertex, self._model, self._formal, self.phase)


class _ExactView(BaseView):
    """The `View` of simplex/rules/view.py, in fractions. Its `values` on the formal side are the prices y'a."""

    def __init__(self, vertex: Vertex, model: Model, formal: bool, phase: int) -> None:
        self._vertex, self._model, self.formal, self.phase = vertex, model, formal, phase
        self._rows, self._columns = (vertex.columns, vertex.rows) if formal else (vertex.rows, vertex.columns)
        self.row_variables, self.column_variables = np.array(self._rows, int), np.array(self._columns, int)

    def row_of(self, variable: int) -> int:
        return self._rows.index(variable)

    def column_of(self, variable: int) -> int:
        return self._columns.index(variable)

    def variable_of(self, s: int) -> int:
        return _variable_at(self._columns, s)

    @cached_property
    def eligible(self) -> tuple[int, ...]:
        place_of = {variable: s for s, variable in enumerate(self._columns)}
        return tuple(place_of[variable] for variable in sorted(self._vertex.infeasibilities(basic=self.formal)))

    @cached_property
    def prices(self) -> NDArray[Any]:
        return _array(map(self._beyond_interval, self._columns))

    @cached_property
    def gains(self) -> NDArray[Any]:
        return _array(max(shortfall, -shortfall) for shortfall in map(self._vertex.shortfall, self._columns))

    @cached_property
    def values(self) -> NDArray[Any]:
        return _array(self._as_value(k, self._vertex.number(k)) for k in self._rows)

    @cached_property
    def lower(self) -> NDArray[Any]:
        return _array(self._as_value(k, self._vertex.interval(k)[self.formal]) for k in self._rows)

    @cached_property
    def upper(self) -> NDArray[Any]:
        return _array(self._as_value(k, self._vertex.interval(k)[not self.formal]) for k in self._rows)

    @property
    def objective(self) -> Fraction:
        return abs(self._vertex.objective) if self.phase == 1 else sense_sign(self._model) * self._vertex.objective

    def column(self, s: int) -> NDArray[Any]:
        edge = self._vertex.edge(self.variable_of(s))
        return _array(edge.get(variable, Fraction()) for variable in self._rows)

    def row(self, r: int) -> NDArray[Any]:
        edge = self._vertex.edge(_variable_at(self._rows, r))  # A row is its column on the other side, negated.
        return _array(-edge.get(variable, Fraction()) for variable in self._columns)

    def step(self, s: int) -> Number:
        return first_step(self._vertex, self.variable_of(s))

    def bounds(self, variable: int) -> tuple[Number, Number]:
        variable = checked_variable(variable, len(self._vertex.lower))
        return self._vertex.lower[variable], self._vertex.upper[variable]

    def name(self, variable: int) -> str:
        return variable_name(self._model, checked_variable(variable, len(self._vertex.lower)))

    def _as_value(self, variable: int, number: Number) -> Number:
        """Turn a row's number into its value. On the formal side the one is a reduced cost, and the other a price."""
        return Fraction(*self._vertex.form.cost.get(variable, ZERO)) - number if self.formal else number

    def _beyond_interval(self, variable: int) -> Number:
        """Return how far the variable's number lies beyond the nearer end of its interval."""
        number, (low, high) = self._vertex.number(variable), self._vertex.interval(variable)
        beyond = [number - end for end in (high, low) if abs(end) != inf]
        nearest = min(beyond, key=lambda distance: distance**2, default=Fraction())
        return nearest if self.formal else -nearest


def _variable_at(variables: Sequence[int], position: int) -> int:
    if not 0 <= position < len(variables):
        raise IndexError(f"the tableau has no line {position}")
    return variables[position]


def _array(numbers: Iterable[Number]) -> NDArray[Any]:
    return np.array(list(numbers), object)
