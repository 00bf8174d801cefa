"""Pivot rules as users write them, in plain Python, and how their mistakes are reported."""

from __future__ import annotations

import operator
import os
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn, Protocol

from numpy.typing import NDArray

CHOICES_NAMED = 8  # In an error message.
_PACKAGE = os.path.dirname(__file__) + os.sep


class RuleError(ValueError):
    """A rule is unknown, cannot be loaded, has raised, or has picked a row or a column that it may not."""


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
    def lower(self) -> NDArray[Any]:
        """The least value that each row may take in the ratio test."""

    @property
    def upper(self) -> NDArray[Any]:
        """The greatest value that each row may take in the ratio test."""

    @property
    def row_variables(self) -> NDArray[Any]:
        """Each row's variable, by a number that stays with it through pivots."""

    @property
    def column_variables(self) -> NDArray[Any]:
        """Each column's variable, numbered as in `row_variables`."""

    @property
    def formal(self) -> bool:
        """Whether this is the formal tableau, whose columns are the basic variables."""

    @property
    def phase(self) -> int:
        """1 or 2."""

    @property
    def objective(self) -> Any:
        """In phase 2 the model's objective at this basis, and in phase 1 the infeasibility that is left."""

    def column(self, s: int) -> NDArray[Any]:
        """Column `s` of the tableau: how fast each row's value falls as that column's variable rises."""

    def row(self, r: int) -> NDArray[Any]:
        """Row `r` of the tableau, with an entry for each column."""

    def step(self, s: int) -> Any:
        """How far the variable of column `s` can move, in its improving direction, before the first bound is met."""

    def bounds(self, variable: int) -> tuple[Any, Any]:
        """The lower and the upper bound of a `variable`, which is numbered as in `row_variables`."""

    def name(self, variable: int) -> str:
        """The name of the model's column or row that the `variable` stands for."""


class BaseView:
    """Answers a slip in a name with the names that a view has."""

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"the view has no {name!r}: it has {', '.join(k for k in vars(View) if k[0] != '_')}")


class PivotRule:
    """The base class of a user's pivot rule, which is given to `solve` as `rule`.

    Inherit from this and write `choose`. The one class then serves the primal, formal and dual methods. Each method
    gets a view of the tableau, with `eligible`, `prices`, `gains`, `values`, `lower`, `upper`, `row_variables`,
    `column_variables`, `formal`, `phase`, `objective`, `column(s)`, `row(r)`, `step(s)`, `bounds(variable)` and
    `name(variable)`.
    """

    def start(self, view: View) -> None:
        """Called with the `view` before the first choice on a tableau, and again if the solve goes on with another."""

    def choose(self, view: View) -> int:
        """Return the column that is to enter, given the `view` of the tableau. It must be one of `view.eligible`."""
        raise NotImplementedError

    def break_tie(self, view: View, column: int, rows: Sequence[int]) -> int:
        """Return the row that is to leave, of the several `rows` that tie in the ratio test of `column` in the `view`.

        They are in the order of their variables. If this is not overridden, the solver chooses.
        """
        return rows[0]

    def pivoted(self, view: View, row: int, column: int) -> None:
        """Called with the new `view` after each pivot. The variables of `row` and `column` have changed places."""


def defines(rule: PivotRule, method: str) -> bool:
    """Whether the rule has a method of its own in place of `PivotRule`'s."""
    return getattr(getattr(rule, method), "__func__", None) is not getattr(PivotRule, method)


@contextmanager
def blamed(doing: str) -> Iterator[None]:
    """Turn whatever a user's code raises into a RuleError that names their file and line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        raise _blame(doing, error) from error


def asked(rule: PivotRule, method: str, *arguments: object) -> Any:
    """Call a method of the rule as under `blamed`, which would itself take longer than a small pivot."""
    try:
        return getattr(rule, method)(*arguments)
    except (Exception, SystemExit) as error:
        raise _blame(f"{type(rule).__name__}.{method}", error) from error


def _blame(doing: str, error: BaseException) -> RuleError:
    if isinstance(error, SyntaxError):
        return RuleError(f"{error.filename}:{error.lineno}: {doing} raised SyntaxError: {error.msg}")
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f"{f.filename}:{f.lineno}: " for f in frames if not f.filename.startswith(_PACKAGE)]
    return RuleError(f"{theirs[0] if theirs else ''}{doing} raised {type(error).__name__}: {error}")


def checked_choice(rule: PivotRule, view: View, is_eligible: Callable[[int], bool]) -> int:
    choice = asked(rule, "choose", view)
    if (column := _as_index(choice)) is None or not is_eligible(column):
        wrong = f"choose returned {choice}, which is not an eligible column: view.eligible is {_listed(view.eligible)}"
        raise RuleError(f"{type(rule).__name__}.{wrong}")
    return column


def checked_tie_break(rule: PivotRule, view: View, column: int, rows: tuple[int, ...]) -> int:
    choice = asked(rule, "break_tie", view, column, rows)
    if (row := _as_index(choice)) is None or row not in rows:
        wrong = f"break_tie returned {choice}, which is not one of the tied rows {_listed(rows)}"
        raise RuleError(f"{type(rule).__name__}.{wrong}")
    return row


def checked_variable(variable: int, count: int) -> int:
    if not 0 <= operator.index(variable) < count:
        raise IndexError(f"there is no variable {variable}")
    return operator.index(variable)


def _as_index(choice: Any) -> int | None:
    try:
        return operator.index(choice)
    except TypeError:
        return None


def _listed(choices: Sequence[int]) -> str:
    return f"[{', '.join(map(str, choices[:CHOICES_NAMED]))}{', ...' * (len(choices) > CHOICES_NAMED)}]"


def rule_name(given: object) -> str:
    return given if isinstance(given, str) else (given if isinstance(given, type) else type(given)).__name__
