"""The tables of a report that list the variables and the rows, each with its bounds, slack, reduced cost and status."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.console import Console

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.cli.solution import ShownSolution, binding
from formalsimplex.cli.tables import print_rest, print_rows
from formalsimplex.cli.terminal import heading, number
from formalsimplex.model.model import Model, variable_name

WHOLE_UP_TO = 10  # A table this short leaves nothing out, not even zeros and rows with slack.
UNCUT_UP_TO = 50  # Lines. Scrolling through these is less trouble than solving again with --all.
STATUS_WORDS = {BASIC: "basic", AT_LOWER: "at lower", AT_UPPER: "at upper", AT_ZERO: "free"}


class ValueTable(NamedTuple):
    """`shown` holds variables, among which the rows follow the columns."""

    title: str
    headers: tuple[str, str, str]  # Of the name, the value and the reduced cost or dual.
    shown: NDArray[np.intp]
    has_slacks: bool


def print_values(screen: Console, model: Model, solution: ShownSolution, room: int | None) -> None:
    """Print the tables of variables and rows, within `room` lines together, or whole if that is None."""
    tables = [_variables(model, solution, room is None), _rows(model, solution, room is None)]
    total = sum(len(table.shown) for table in tables)
    for table in tables:
        lines = len(table.shown)
        if room is not None and lines > UNCUT_UP_TO:
            lines = max(room - (total - lines), room // 2)
        if lines:
            _print_table(screen, model, solution, table, lines)
    if model.columns and not len(tables[0].shown):
        screen.print("\nEvery variable is 0.")


def _variables(model: Model, solution: ShownSolution, uncut: bool) -> ValueTable:
    """The slack of a variable with the one bound 0 would only repeat its value."""
    headers = "variable", "value", "reduced cost"
    if uncut or model.columns <= WHOLE_UP_TO:
        has_other_bounds = bool(model.lower[model.lower > -inf].any() or (model.upper < inf).any())
        return ValueTable("Variables", headers, np.arange(model.columns), has_other_bounds)
    nonzero = np.flatnonzero(solution.values[: model.columns] != 0)
    return ValueTable(f"Nonzero variables ({len(nonzero):,} of {model.columns:,})", headers, nonzero, False)


def _rows(model: Model, solution: ShownSolution, uncut: bool) -> ValueTable:
    headers, rows = ("row", "activity", "shadow price"), model.columns + np.arange(model.rows)
    if uncut or model.rows <= WHOLE_UP_TO:
        return ValueTable("Rows", headers, rows, True)
    rows = rows[binding(solution)[rows]]
    return ValueTable(f"Binding rows ({len(rows):,} of {model.rows:,})", headers, rows, False)


def _print_table(screen: Console, model: Model, solution: ShownSolution, table: ValueTable, lines: int) -> None:
    name, value, marginal = table.headers
    shown = table.shown[:lines]
    quantities = {
        value: solution.values,
        "lower": solution.lower,
        "upper": solution.upper,
        "slack": solution.slacks if table.has_slacks else None,
        marginal: solution.reduced_costs,
    }
    columns = {name: [variable_name(model, variable) for variable in shown.tolist()]}
    columns |= {key: list(map(number, each[shown].tolist())) for key, each in quantities.items() if each is not None}
    if name == "row":
        columns["status"] = ["binding" if binds else "not binding" for binds in binding(solution)[shown]]
    elif solution.statuses is not None:
        is_fixed = (solution.lower[shown] == solution.upper[shown]) & (solution.statuses[shown] != BASIC)
        statuses = zip(solution.statuses[shown].tolist(), is_fixed.tolist(), strict=True)
        columns["status"] = ["fixed" if fixed else STATUS_WORDS[status] for status, fixed in statuses]
    heading(screen, table.title)
    print_rows(screen, list(columns), zip(*columns.values(), strict=True))
    print_rest(screen, len(table.shown), lines, "--all or --write-solution")
