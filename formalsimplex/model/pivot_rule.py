"""Pivot rules as users write them, in plain Python, and how their mistakes are reported."""

from __future__ import annotations

import operator
import os
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

COLUMNS_NAMED = 8  # In an error message.
_PACKAGE = os.path.dirname(__file__) + os.sep


class RuleError(ValueError):
    """A rule is unknown, cannot be loaded, has raised, or has picked a column that is not eligible."""


class View(Protocol):
    """The tableau that the method runs on, during one call. Rows and columns are counted from 0."""

    @property
    def eligible(self) -> Sequence[int]:
        """The columns that would improve the objective, in the order of their variables. Never empty in `choose`."""

    @property
    def prices(self) -> NDArray[Any]:
        """For each column, how fast the objective improves as its variable rises: minus its reduced cost."""

    @property
    def gains(self) -> NDArray[Any]:
        """The absolute value of `prices` for an eligible column, and 0 for the others."""

    @property
    def values(self) -> NDArray[Any]:
        """The value of each row's variable."""

    @property
    def row_variables(self) -> NDArray[Any]:
        """Each row's variable, by a number that stays with it through pivots."""

    @property
    def column_variables(self) -> NDArray[Any]:
        """Each column's variable, numbered as in `row_variables`."""

    def column(self, s: int) -> NDArray[Any]:
        """Column `s` of the tableau: how fast each row's value falls as that column's variable rises."""

    def step(self, s: int) -> Any:
        """How far the variable of column `s` can move, in its improving direction, before the first bound is met."""


class PivotRule:
    """The base class of a user's pivot rule, which is given to `solve` as `rule`.

    Inherit from this and write `choose`. The one class then serves the primal, formal and dual methods. Each method
    gets a view of the tableau, with `eligible`, `prices`, `gains`, `values`, `row_variables`, `column_variables`,
    `column(s)` and `step(s)`.
    """

    def start(self, view: View) -> None:
        """Called with the `view` before the first choice on a tableau, and again if the solve goes on with another."""

    def choose(self, view: View) -> int:
        """Return the column that is to enter, given the `view` of the tableau. It must be one of `view.eligible`."""
        raise NotImplementedError

    def pivoted(self, view: View, row: int, column: int) -> None:
        """Called with the new `view` after each pivot. The variables of `row` and `column` have changed places."""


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
        some = ", ".join(map(str, view.eligible[:COLUMNS_NAMED])) + ", ..." * (len(view.eligible) > COLUMNS_NAMED)
        raise RuleError(f"{name}.choose returned {choice}, which is not an eligible column: view.eligible is [{some}]")
    return operator.index(choice)


def rule_name(given: object) -> str:
    return given if isinstance(given, str) else (given if isinstance(given, type) else type(given)).__name__
