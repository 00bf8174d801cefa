"""The sections of a report for `--ranging` and `--explain`."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from math import inf
from typing import TYPE_CHECKING

import numpy as np
from rich.console import Console

from formalsimplex.base.arrays import Reals
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli.tables import WHOLE_UP_TO, print_rest, print_rows
from formalsimplex.cli.terminal import heading, number
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Range, Result

if TYPE_CHECKING:
    from formalsimplex.cli.report import conflict
else:
    conflict = lazy_module("formalsimplex.cli.report.conflict")

RANGE_DIGITS = 7  # Seven numbers and a name should fit 80 columns.
RANGE_HEADERS = (
    "allowable\ndecrease",
    "allowable\nincrease",
    "lower",
    "upper",
    "objective\nat lower",
    "objective\nat upper",
)


def print_analysis(screen: Console, result: Result, options: Options, room: int | None) -> None:
    """Print the ranging and the explanation that `result` has. Long tables share `room` lines, if that is given."""
    if ranging := (result.exact and result.exact.ranging) or result.ranging:
        _print_ranges(screen, "Costs", ("variable", "cost"), ranging.costs, room)
        _print_ranges(screen, "Right-hand sides", ("row", "rhs"), ranging.rhs, room)
    if result.conflict is not None:
        conflict.print_conflict(screen, result.model, result.conflict, options.hold, uncut=room is None)
    certificate = result.certificate
    if options.explain and certificate is not None and certificate.kind == "ray":
        limit = room and max(room, WHOLE_UP_TO)
        _print_runaways(screen, result.model, np.asarray(result.x), np.asarray(certificate.vector), limit)


def _print_ranges(
    screen: Console, title: str, headers: tuple[str, str], ranges: Mapping[str, Range], room: int | None
) -> None:
    if ranges:
        limit = None if room is None or len(ranges) <= WHOLE_UP_TO else room // 2
        heading(screen, f"{title}: the basis stays optimal from lower to upper")
        rows = ((name, *_range_cells(interval)) for name, interval in islice(ranges.items(), limit))
        print_rows(screen, (*headers, *RANGE_HEADERS), rows)
        print_rest(screen, len(ranges), limit, "--all or --write-solution")


def _range_cells(interval: Range) -> list[str]:
    """The cells of one range. An infinite end is not subtracted, since a long fraction may overflow a float."""
    value, lower, upper, *objectives = interval
    decrease, increase = inf if lower == -inf else value - lower, inf if upper == inf else upper - value
    return [number(each, RANGE_DIGITS) for each in (value, decrease, increase, lower, upper, *objectives)]


def _print_runaways(screen: Console, model: Model, x: Reals, ray: Reals, limit: int | None) -> None:
    """Print the variables that move along the ray, those that move the objective most first."""
    step = ray / np.abs(ray).max()
    moving = np.flatnonzero(step)
    order = moving[np.argsort(-np.abs(model.cost * step)[moving], kind="stable")]
    lines = (
        (model.column_names[j], number(x[j]), number(step[j]), "+inf" if step[j] > 0 else "-inf", number(model.cost[j]))
        for j in order[:limit]
    )
    heading(screen, "Variables that run away")
    print_rows(screen, ("variable", "from", "each step", "toward", "cost"), lines)
    print_rest(screen, len(order), limit, "--all")
    change = float(model.cost @ step)
    screen.print(
        f"Each step {'raises' if change > 0 else 'lowers'} the objective by {number(abs(change))}, and nothing "
        f"stops it: a row or a bound on {'this variable' if len(order) == 1 else 'these variables'} may be missing."
    )
