"""The sections of a report for several objectives, `--repair` and `--optima`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from rich.console import Console

from formalsimplex.cli.tables import WHOLE_UP_TO, print_rest, print_rows
from formalsimplex.cli.terminal import counted, heading, number
from formalsimplex.model.result import Optima, Repair, Result


def print_objectives(screen: Console, result: Result) -> None:
    if result.objectives:
        heading(screen, "Objectives, in the order solved")
        lines = ((each.name, str(each.priority), number(each.value)) for each in result.objectives)
        print_rows(screen, ("objective", "priority", "value"), lines)


def print_questions(screen: Console, result: Result, room: int | None) -> None:
    limit = room and max(room, WHOLE_UP_TO)
    if result.repair is not None:
        _print_repair(screen, result.repair.exact or result.repair, limit)
    if result.optima is not None:
        _print_optima(screen, result.optima.exact or result.optima, limit)


def _print_repair(screen: Console, repair: Repair, limit: int | None) -> None:
    heading(screen, f"Repair: the least move is {number(repair.total)} in all")
    changes = sorted(repair.changes, key=lambda change: -abs(change.to - change.from_))
    lines = (
        (each.name, each.side, number(each.from_), number(each.to), number(each.to - each.from_))
        for each in changes[:limit]
    )
    print_rows(screen, ("row", "limit", "from", "to", "move"), lines, labels=2)
    print_rest(screen, len(changes), limit, "--all")
    if repair.objective is None:
        heading(screen, "A plan under it. The objective can then improve without limit")
    else:
        heading(screen, f"The best plan under it: objective {number(repair.objective)}")
    names = [name for name, value in repair.variables.items() if value or limit is None]
    _print_vectors(screen, ["value"], [repair.variables], names or list(repair.variables), limit)


def _print_optima(screen: Console, optima: Optima, limit: int | None) -> None:
    points, rays = optima.points, optima.rays
    if optima.unique is not False:
        heading(screen, "The optimum is unique" if optima.unique else "Whether the optimum is unique is not decided")
        return
    found = counted(len(points), "optimal point") + (f" and {counted(len(rays), 'ray')}" if rays else "")
    heading(screen, f"The optimum is not unique: {found}{'' if optima.complete else ' shown'}")
    headers = [f"{word} {k + 1}" for word, part in (("point", points), ("ray", rays)) for k in range(len(part))]
    differing = [
        name
        for name in points[0]
        if limit is None or len({number(point[name]) for point in points}) > 1 or any(ray[name] for ray in rays)
    ]
    if differing:
        _print_vectors(screen, headers, [*points, *rays], differing, limit)
        if len(differing) < len(points[0]):
            screen.print("The other variables are the same at every point.")
    along = ", moved any distance along the rays," if rays else ""
    if optima.complete:
        screen.print(f"The weighted averages of these points{along} are all the optima.")
    else:
        screen.print("The list is not complete. A larger --optima lists more.")


def _print_vectors(
    screen: Console, headers: list[str], vectors: Sequence[Mapping[str, Any]], names: list[str], limit: int | None
) -> None:
    lines = ((name, *(number(vector[name]) for vector in vectors)) for name in names[:limit])
    print_rows(screen, ("variable", *headers), lines)
    print_rest(screen, len(names), limit, "--all")
