"""The sections of a report for `--ranging` and `--explain`."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from math import inf

import numpy as np
from rich.console import Console

from formalsimplex.base.arrays import Reals
from formalsimplex.cli.tables import WHOLE_UP_TO, print_rest, print_rows
from formalsimplex.cli.terminal import counted, heading, number
from formalsimplex.model.algebra import left_side
from formalsimplex.model.model import Model
from formalsimplex.model.result import Conflict, Member, Range, Result

RANGE_DIGITS = 7  # Seven numbers and a name should fit 80 columns.
RANGE_HEADERS = (
    "allowable\ndecrease",
    "allowable\nincrease",
    "lower",
    "upper",
    "objective\nat lower",
    "objective\nat upper",
)
SHOWN_TERMS = 12
CONFLICT_LINES = 200  # A part of a conflict says little, so it gets more than a screen.


def print_analysis(screen: Console, result: Result, *, explain: bool, room: int | None = None) -> None:
    """Print the ranging and the explanation that `result` has. Long tables share `room` lines, if that is given."""
    if ranging := (result.exact and result.exact.ranging) or result.ranging:
        _print_ranges(screen, "Costs", ("variable", "cost"), ranging.costs, room)
        _print_ranges(screen, "Right-hand sides", ("row", "rhs"), ranging.rhs, room)
    if result.conflict is not None:
        _print_conflict(screen, result.model, result.conflict, room and CONFLICT_LINES)
    certificate = result.certificate
    if explain and certificate is not None and certificate.kind == "ray":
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


def _print_conflict(screen: Console, model: Model, conflict: Conflict, limit: int | None) -> None:
    index = {
        "row": {name: i for i, name in enumerate(model.row_names)},
        "column": {name: j for j, name in enumerate(model.column_names)},
    }
    by_rows, lines = model.matrix.transposed(), []
    for member in conflict.members[:limit]:
        k = index[member.kind][member.name]
        if member.kind == "row":
            relation = _relation(member, model.row_lower[k], model.row_upper[k])
            words = f"{left_side(model, by_rows, k, SHOWN_TERMS)} {relation}"
            lines.append((f"{member.name}:", words))
        else:
            lines.append(("bound", f"{member.name} {_relation(member, model.lower[k], model.upper[k])}"))
    heading(screen, "Conflict: these cannot all hold")
    print_rows(screen, None, lines, labels=2)
    print_rest(screen, len(conflict.members), limit, "--all")
    screen.print(_summary(conflict))


def _summary(conflict: Conflict) -> str:
    rows = sum(member.kind == "row" for member in conflict.members)
    size = f"{counted(rows, 'row')} and {counted(len(conflict.members) - rows, 'bound')}"
    if conflict.irreducible:
        return f"{size}. The set is irreducible: drop any one, and the others can hold."
    return f"{size}. This is the smallest set so far: it is not proven that every member is needed."


def _relation(member: Member, lower: float, upper: float) -> str:
    """A conflict's bound as text, such as `>= 3`. An equality is shown as one, with the half that takes part."""
    sign, bound = (">=", lower) if member.side == "lower" else ("<=", upper)
    return f"= {number(bound)}  (as {sign})" if lower == upper else f"{sign} {number(bound)}"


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
