"""What a user's pivot rule sees of the running loop: `pivot_rule.View`, in floats."""

from __future__ import annotations

import operator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.model.pivot_rule import BaseView, checked_variable
from formalsimplex.simplex.observer import Observer

if TYPE_CHECKING:
    from formalsimplex.simplex.rules.custom import CustomRule


class LiveView(BaseView):
    """The `View` of a running loop. Each array is made when it is first read, as a copy, so no rule can harm it."""

    def __init__(self, rule: CustomRule) -> None:
        self._rule = rule

    @cached_property
    def eligible(self) -> tuple[int, ...]:
        return self._rule.eligible()

    @cached_property
    def prices(self) -> NDArray[Any]:
        columns = self._rule.columns
        value = np.asarray(columns.value)
        above, below = value - columns.high, value - columns.low
        nearer = np.where(np.abs(above) <= np.abs(below), above, below)
        return np.where(np.isinf(nearer), 0.0, nearer)

    @cached_property
    def gains(self) -> NDArray[Any]:
        return self._rule.gains()

    @cached_property
    def values(self) -> NDArray[Any]:
        return np.array(self._rule.rows.value)

    @cached_property
    def lower(self) -> NDArray[Any]:
        return np.array(self._rule.rows.low)

    @cached_property
    def upper(self) -> NDArray[Any]:
        return np.array(self._rule.rows.high)

    @cached_property
    def row_variables(self) -> NDArray[Any]:
        return np.array(self._rule.rows.variable)

    @cached_property
    def column_variables(self) -> NDArray[Any]:
        return np.array(self._rule.columns.variable)

    @property
    def formal(self) -> bool:
        return not self._rule.rows.is_basic

    @property
    def phase(self) -> int:
        return int(self._rule.side.phase)

    @cached_property
    def objective(self) -> float:
        side = self._rule.side
        return float(side.infeasibility() if side.phase == 1 else self._observer().in_own_units(side.objective()))

    def column(self, s: int) -> NDArray[Any]:
        return self._rule.tableau.column_array(operator.index(s))

    def row(self, r: int) -> NDArray[Any]:
        return self._rule.tableau.row_array(operator.index(r))

    def step(self, s: int) -> float:
        return self._rule.step(operator.index(s))

    def bounds(self, variable: int) -> tuple[float, float]:
        stairs = self._rule.rows.stairs
        variable = checked_variable(variable, len(stairs.status))
        return float(stairs.lower[variable]), float(stairs.upper[variable])

    def name(self, variable: int) -> str:
        return self._observer().name(checked_variable(variable, len(self._rule.rows.stairs.status)))

    def _observer(self) -> Observer:
        return self._rule.side.observer or Observer()
