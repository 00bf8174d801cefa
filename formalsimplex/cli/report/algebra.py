"""A model in algebra: a row of a conflict, or the whole of a small model as its reader understood it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from rich.console import Console

from formalsimplex.cli import terminal
from formalsimplex.cli.tables import print_rows
from formalsimplex.cli.terminal import counted, number
from formalsimplex.io.export import column_entries
from formalsimplex.model.model import Model

MAX_RESTATED = 30  # Rows, and columns.


def expression(model: Model, entries: Iterable[tuple[int, float]], constant: float = 0.0) -> str:
    """A linear expression as text. `entries` are columns with their coefficients."""
    terms = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else number(abs(value)) + ' '}{model.column_names[j]}"
        for j, value in entries
        if value
    ]
    terms += [f"{'-' if constant < 0 else '+'} {number(abs(constant))}"] if constant else []
    return " ".join(terms).removeprefix("+ ") or "0"


def print_as_read(screen: Console, model: Model) -> None:
    """Print how a typed model was understood, so that its author can check it."""
    if not model.origin.typed_as:
        return
    unsigned = model.origin.unsigned
    if max(model.rows, model.columns) <= MAX_RESTATED:
        screen.print("The model as it was read", style="bold")
        print_rows(screen, None, _statements(model), labels=2)
    if unsigned:
        who = ", ".join(unsigned) if len(unsigned) <= MAX_RESTATED else counted(len(unsigned), "variable")
        screen.print(terminal.text(f"No lower bound was given for {who}, so it is 0."))
    if unsigned or max(model.rows, model.columns) <= MAX_RESTATED:
        screen.print()


def _statements(model: Model) -> Iterator[tuple[str, str]]:
    name = f"{model.objective_name} = " if model.objective_name else ""
    yield model.sense, name + expression(model, enumerate(model.cost.tolist()), model.offset)
    rows = zip(
        column_entries(model.matrix.transposed()), model.row_lower.tolist(), model.row_upper.tolist(), strict=True
    )
    for name, (entries, lower, upper) in zip(model.row_names, rows, strict=True):
        yield f"{name}:", _between(expression(model, entries), lower, upper)
    alike: dict[tuple[float, float], list[str]] = {}
    for name, lower, upper in zip(model.column_names, model.lower.tolist(), model.upper.tolist(), strict=True):
        alike.setdefault((lower, upper), []).append(name)
    for (lower, upper), names in alike.items():
        lists = names if -inf < lower < upper < inf else [", ".join(names)]
        yield from (("bounds", _between(listed, lower, upper)) for listed in lists)


def _between(middle: str, lower: float, upper: float) -> str:
    if lower == upper:
        return f"{middle} = {number(lower)}"
    if upper == inf:
        return f"{middle} free" if lower == -inf else f"{middle} >= {number(lower)}"
    return f"{middle} <= {number(upper)}" if lower == -inf else f"{number(lower)} <= {middle} <= {number(upper)}"
