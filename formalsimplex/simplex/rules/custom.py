"""Pivot rules written by users, in plain Python, and the adapter that lets the compiled loop run one."""

from __future__ import annotations

import operator
import os
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from formalsimplex import tolerances
from formalsimplex.simplex.rules.base import Rule
from formalsimplex.simplex.rules.errors import RuleError
from formalsimplex.simplex.staircase import Axis
from formalsimplex.tableau.base import WorkingTableau

COLUMNS_NAMED = 8  # In an error message.
_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__))) + os.sep


class View(Protocol):
    """The tableau that the method runs on, during one call. Rows and columns are counted from 0."""

    @property
    def eligible(self) -> Sequence[int]:
        """The columns that would improve the objective, in the order of their variables. Never empty in `choose`."""

    @property
    def prices(self) -> NDArray[Any]:
        """For each column, how fast the objective improves as its variable rises."""

    @property
    def gains(self) -> NDArray[Any]:
        """The size of the price for an eligible column, and 0 for the others."""

    @property
    def values(self) -> NDArray[Any]:
        """The value of each row's variable."""

    @property
    def row_variables(self) -> NDArray[Any]:
        """Each row's variable, by a number that stays with it through pivots."""

    @property
    def column_variables(self) -> NDArray[Any]:
        """The same for each column."""

    def column(self, s: int) -> NDArray[Any]:
        """How fast each row's value falls as the variable of column s rises."""

    def step(self, s: int) -> Any:
        """How far the variable of column s can move, in its improving direction, before the first bound is met."""


class PivotRule:
    """Inherit from this and write `choose`. The one class then serves the primal, formal and dual methods."""

    def start(self, view: View) -> None:
        """Called before the first choice on a tableau, and again if the solve goes on with another."""

    def choose(self, view: View) -> int:
        """Return one of `view.eligible`."""
        raise NotImplementedError

    def pivoted(self, view: View, row: int, column: int) -> None:
        """Called after each pivot. The variables of this row and this column have changed places."""


@contextmanager
def blamed(doing: str) -> Iterator[None]:
    """Turn whatever a user's code raises into a RuleError that names their file and line."""
    try:
        yield
    except SyntaxError as error:
        raise RuleError(f"{error.filename}:{error.lineno}: {doing} raised SyntaxError: {error.msg}") from error
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [f"{f.filename}:{f.lineno}: " for f in frames if not f.filename.startswith(_PACKAGE)]
        raise RuleError(f"{theirs[0] if theirs else ''}{doing} raised {type(error).__name__}: {error}") from error


def checked_choice(rule: PivotRule, view: View) -> int:
    name = type(rule).__name__
    with blamed(f"{name}.choose"):
        choice = rule.choose(view)
    if not hasattr(choice, "__index__") or np.ndim(choice) or operator.index(choice) not in view.eligible:
        some = ", ".join(map(str, view.eligible[:COLUMNS_NAMED])) + (
            ", ..." if len(view.eligible) > COLUMNS_NAMED else ""
        )
        raise RuleError(f"{name}.choose returned {choice}, which is not an eligible column: view.eligible is [{some}]")
    return operator.index(choice)


class CustomRule(Rule):
    def __init__(self, user: PivotRule, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.user = user

    def start(self) -> None:
        with blamed(f"{type(self.user).__name__}.start"):
            self.user.start(_LiveView(self))

    def choose(self) -> int:
        view = _LiveView(self)
        return checked_choice(self.user, view) if view.eligible else -1

    def pivoted(self, r: int, s: int) -> None:
        with blamed(f"{type(self.user).__name__}.pivoted"):
            self.user.pivoted(_LiveView(self), r, s)


class _LiveView:
    """Every array is a copy, so no rule can harm the solve."""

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
        rate = -self.column(s) * self._columns.way_out(s)
        moving = np.abs(rate) > tolerances.LEAST_RATE
        room = np.where(rate > 0, self._rows.high, self._rows.low) - self._rows.value
        own = self._columns.span[s]
        return max(float((room[moving] / rate[moving]).min(initial=own)), 0.0)
