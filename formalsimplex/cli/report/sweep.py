"""The curve of `fsimplex sweep`, as a table and as CSV."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.analysis.sweep import Curve
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import terminal, verdict
from formalsimplex.cli.terminal import counted, in_full, number
from formalsimplex.io.atomic import atomic_write
from formalsimplex.model.model import Model
from formalsimplex.model.result_parts import VERDICTS

if TYPE_CHECKING:
    from formalsimplex.cli import tables
else:
    tables = lazy_module("formalsimplex.cli.tables")


class Swept(NamedTuple):
    model: Model
    kind: str
    name: str
    first: float
    last: float
    curve: Curve
    iterations: int

    @property
    def subject(self) -> str:
        return f"the {'cost' if self.kind == 'cost' else 'right-hand side'} of {self.name}"


def print_sweep(swept: Swept) -> None:
    screen, points = terminal.console(), swept.curve.points
    optimum = "maximum" if swept.model.sense == "maximize" else "minimum"
    title = f"The {optimum} as {swept.subject} goes from {number(swept.first)} to {number(swept.last)}"
    screen.print(terminal.text(title, "bold"))
    screen.print(f"{counted(len(points), 'point')}, {counted(swept.iterations, 'iteration')}", style="dim")
    if points:
        screen.print()
        rows = (
            [str(k), number(point.value), number(point.objective), "" if point.slope is None else number(point.slope)]
            for k, point in enumerate(points, 1)
        )
        tables.print_rows(screen, ("", "value", "objective", "slope to the next"), rows)
    if sentences := list(ending_sentences(swept)):
        screen.print()
        for sentence in sentences:
            screen.print(terminal.text(sentence))


def ending_sentences(swept: Swept) -> Iterator[str]:
    """Where the curve ends before the interval does, and why."""
    points, below, above, is_unbounded_between = swept.curve
    if below is not None:
        yield f"Below {number(below.value)} the model is {below.status}."
    if is_unbounded_between:
        start, end = below.value if below else swept.first, above.value if above else swept.last
        yield f"From {number(start)} to {number(end)} the model is unbounded, so no value has an optimum."
    if above is not None and above.status not in VERDICTS:
        yield f"{verdict.TITLES[above.status]}, at {number(above.value)}."
    elif above is not None and (points or is_unbounded_between):
        yield f"Above {number(above.value)} the model is {above.status}."
    elif above is not None:
        yield f"No value in this interval has an optimum: the model is {above.status}."


def write_csv(swept: Swept, path: str) -> None:
    with atomic_write(path) as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(("value", "objective", "slope"))
        writer.writerows(["" if each is None else in_full(each) for each in point[:3]] for point in swept.curve.points)
