"""What a user's pivot rule sees of the running loop: `pivot_rule.View`, in floats."""

from __future__ import annotations

import operator
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base import tolerances
from formalsimplex.model.pivot_rule import View
from formalsimplex.simplex.rules.base import Rule


class LiveView:
    """The `View` of a running loop. Every array is a copy, so no rule can harm the solve."""

    def __init__(self, rule: Rule) -> None:
        self._rule, self._rows, self._columns = rule, rule.rows, rule.columns

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"the view has no {name!r}: it has {', '.join(k for k in vars(View) if k[0] != '_')}")

    @cached_property
    def eligible(self) -> tuple[int, ...]:
        columns = np.flatnonzero(self.gains)
        return tuple(columns[np.argsort(np.asarray(self._columns.variable)[columns])].tolist())

    @cached_property
    def prices(self) -> NDArray[Any]:
        low, high = self._columns.low, self._columns.high
        value = np.asarray(self._columns.value)
        above, below = value - high, value - low
        return np.select([np.isinf(above) & np.isinf(below), np.abs(above) <= np.abs(below)], [0.0, above], below)

    @cached_property
    def gains(self) -> NDArray[Any]:
        value = np.asarray(self._columns.value)
        gains = np.maximum(self._columns.low - value, value - self._columns.high)
        return np.where(gains > self._rule.tolerance, gains, 0.0)

    @cached_property
    def values(self) -> NDArray[Any]:
        return np.array(self._rows.value)

    @cached_property
    def row_variables(self) -> NDArray[Any]:
        return np.array(self._rows.variable)

    @cached_property
    def column_variables(self) -> NDArray[Any]:
        return np.array(self._columns.variable)

    def column(self, s: int) -> NDArray[Any]:
        return self._rule.tableau.column_array(operator.index(s))

    def step(self, s: int) -> float:
        rate = -self.column(s) * self._columns.direction_out(s)
        moving = np.abs(rate) > tolerances.MIN_ALPHA
        room = np.where(rate > 0, self._rows.high, self._rows.low) - self._rows.value
        own = self._columns.span[s]
        return max(float((room[moving] / rate[moving]).min(initial=own)), 0.0)
