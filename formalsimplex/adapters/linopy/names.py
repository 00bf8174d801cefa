"""linopy's own names, such as `cap[north]`, for the rows and columns that we know by their labels, such as `c17`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache, partial
from itertools import product
from typing import Any

from linopy.common import format_coord

from formalsimplex.adapters import running
from formalsimplex.adapters.linopy.warm_start import Layout, Lines
from formalsimplex.driver.arguments import patterns
from formalsimplex.io.names import Namer
from formalsimplex.model.model import Model
from formalsimplex.model.result import Optima, Repair, Result

NameOf = Callable[[str], str]


def held_labels(model: Any, hold: Any) -> tuple[str, ...]:
    """Turn the patterns of `hold` into row labels.

    A pattern stands for whole constraints, or else for single rows. One that matches nothing is left as it is.
    """
    return tuple(label for pattern in patterns(hold) for label in [*_matching(model, pattern)] or [pattern])


def _matching(model: Any, pattern: str) -> Iterator[str]:
    for name, constraint in model.constraints.items():
        rows = (f"c{label}" for label in constraint.labels.values.ravel().tolist() if label >= 0)
        if pattern == name or fnmatchcase(name, pattern):
            yield from rows
        elif pattern.startswith(("*", f"{name}[")):
            yield from (row for row in rows if (own := _own_name(model, row)) == pattern or fnmatchcase(own, pattern))


def with_own_names(model: Any, result: Result) -> Result:
    """The result with linopy's names in place of labels in its conflict, repair and optima."""
    name_of = cache(partial(_own_name, model))
    result = running.with_conflict_renamed(result, lambda member: name_of(member.name))
    if result.repair is None and result.optima is None:
        return result
    return replace(result, repair=_repair(result.repair, name_of), optima=_optima(result.optima, name_of))


def names_in_files(layout: Layout, model: Model) -> tuple[list[str], list[str]]:
    """Return linopy's names of the rows and of the columns, without blanks. One that was added later keeps its own."""
    rows, columns = dict(_named_labels(layout.rows, "c")), dict(_named_labels(layout.columns, "x"))
    return _distinct(map(rows.get, model.row_names, model.row_names)), _distinct(
        map(columns.get, model.column_names, model.column_names)
    )


def _named_labels(lines: Lines, letter: str) -> Iterator[tuple[str, str]]:
    for name, block in lines.blocks.items():
        axes = (
            range(size) if axis is None else axis for axis, size in zip(block.axes.values(), block.shape, strict=True)
        )
        words = [[format_coord([each])[1:-1].replace(", ", ",").replace(" ", "_") for each in axis] for axis in axes]
        stem = name.replace(" ", "_")
        for label, place in enumerate(product(*words), block.first_label):
            yield f"{letter}{label}", f"{stem}[{','.join(place)}]" if place else stem


def _distinct(names: Iterable[str]) -> list[str]:
    return list(map(Namer().new, names))


def _own_name(model: Any, labelled: str) -> str:
    owners = model.constraints if labelled[0] == "c" else model.variables
    name, coordinates = owners.get_label_position(int(labelled[1:]))
    return f"{name}{format_coord(coordinates)}"


def _repair(repair: Repair | None, name_of: NameOf) -> Repair | None:
    if repair is None:
        return None
    changes = tuple(change._replace(name=name_of(change.name)) for change in repair.changes)
    variables = _renamed(repair.variables, name_of)
    return repair._replace(changes=changes, variables=variables, exact=_repair(repair.exact, name_of))


def _optima(optima: Optima | None, name_of: NameOf) -> Optima | None:
    if optima is None:
        return None
    points, rays = (tuple(_renamed(each, name_of) for each in part) for part in (optima.points, optima.rays))
    return optima._replace(points=points, rays=rays, exact=_optima(optima.exact, name_of))


def _renamed(values: Mapping[str, Any], name_of: NameOf) -> dict[str, Any]:
    return {name_of(label): value for label, value in values.items()}
