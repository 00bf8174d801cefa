"""A user's pivot rule in the exact engine. It sees what the compiled engine would show it, but in fractions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.exact.ratios import ZERO
from formalsimplex.model.pivot_rule import PivotRule, blamed, checked_choice
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.rational.rules import ExactRule
from formalsimplex.textbook.rational.vertex import Vertex


class CustomExactRule(ExactRule):
    def __init__(self, user: PivotRule, vertex: Vertex, formal: bool) -> None:
        super().__init__(vertex, formal)
        self._user, self._formal, self._has_started = user, formal, False

    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        view = _ExactView(vertex, self._formal)
        if not self._has_started:
            self._has_started = True
            with blamed(f"{type(self._user).__name__}.start"):
                self._user.start(_ExactView(vertex, self._formal))
        return view.variable_of(checked_choice(self._user, view))

    def pivoted(self, before: Vertex, after: Vertex, entering: int, leaving: int) -> None:
        view = _ExactView(after, self._formal)
        row, column = view.row_variables.tolist().index(entering), view.column_variables.tolist().index(leaving)
        with blamed(f"{type(self._user).__name__}.pivoted"):
            self._user.pivoted(view, row, column)


class _ExactView:
    """The `View` of simplex/rules/custom.py, in fractions. Its `values` on the formal side are the prices y'a."""

    def __init__(self, vertex: Vertex, formal: bool) -> None:
        self._vertex, self._formal = vertex, formal
        self._rows, self._columns = (vertex.columns, vertex.rows) if formal else (vertex.rows, vertex.columns)
        self.row_variables, self.column_variables = np.array(self._rows, int), np.array(self._columns, int)

    def variable_of(self, s: int) -> int:
        if not 0 <= s < len(self._columns):
            raise IndexError(f"the tableau has no line {s}")
        return self._columns[s]

    @cached_property
    def eligible(self) -> tuple[int, ...]:
        place_of = {variable: s for s, variable in enumerate(self._columns)}
        return tuple(place_of[variable] for variable in sorted(self._vertex.infeasibilities(basic=self._formal)))

    @cached_property
    def prices(self) -> NDArray[Any]:
        return _array(map(self._beyond_interval, self._columns))

    @cached_property
    def gains(self) -> NDArray[Any]:
        return _array(max(shortfall, -shortfall) for shortfall in map(self._vertex.shortfall, self._columns))

    @cached_property
    def values(self) -> NDArray[Any]:
        vertex = self._vertex
        if self._formal:
            return _array(Fraction(*vertex.form.cost.get(k, ZERO)) - vertex.reduced_costs[k] for k in self._rows)
        return _array(vertex.values[variable] for variable in self._rows)

    def column(self, s: int) -> NDArray[Any]:
        edge = self._vertex.edge(self.variable_of(s))
        return _array(edge.get(variable, Fraction()) for variable in self._rows)

    def step(self, s: int) -> Number:
        variable = self.variable_of(s)
        return min([*self._vertex.ratios(variable).values(), self._vertex.reach(variable)])

    def _beyond_interval(self, variable: int) -> Number:
        """Return how far the variable's number lies beyond the nearer end of its interval."""
        number, (low, high) = self._vertex.number(variable), self._vertex.interval(variable)
        beyond = [number - end for end in (high, low) if abs(end) != inf]
        nearest = min(beyond, key=lambda distance: distance**2, default=Fraction())
        return nearest if self._formal else -nearest


def _array(numbers: Iterable[Number]) -> NDArray[Any]:
    return np.array(list(numbers), object)
