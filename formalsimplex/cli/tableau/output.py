"""A result's final tableau: on the screen, as JSON, and as a file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import verdict
from formalsimplex.cli.solution import solution_of
from formalsimplex.cli.tableau.files import Csv, Document, Markdown
from formalsimplex.cli.tableau.latex import Latex
from formalsimplex.cli.terminal import heading, number
from formalsimplex.io.atomic import atomic_write
from formalsimplex.model.result import Result, Status
from formalsimplex.model.result_dict import json_value
from formalsimplex.textbook.position import as_float
from formalsimplex.textbook.sheet import Sheet, TableauError
from formalsimplex.textbook.sheets import NO_BASIS, has_tableau
from formalsimplex.textbook.story import final_scene

if TYPE_CHECKING:
    from rich.console import Console

    from formalsimplex.cli.tableau import screen as on_screen
else:
    on_screen = lazy_module("formalsimplex.cli.tableau.screen")

FORMATS: dict[str, type[Document]] = {".csv": Csv, ".md": Markdown, ".tex": Latex}
STATED_VALUES = 20
GLIMPSE_ROWS = 10
NO_TABLEAU = f"{NO_BASIS.capitalize()}."


def check_path(path: str) -> type[Document]:
    """The kind of document that the file's name asks for."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in FORMATS:
        raise TableauError(f"{path}: the name of a tableau's file must end in one of {', '.join(FORMATS)}")
    return FORMATS[suffix]


def fits(screen: Console, result: Result, layout: str) -> bool:
    return on_screen.window_on(final_scene(result).laid_out(layout), screen.width).is_whole


def show(screen: Console, result: Result, layout: str, *, glimpse: bool = False) -> None:
    """Print a window of the final tableau. A `glimpse` has only a few rows."""
    if has_tableau(result):
        height = GLIMPSE_ROWS if glimpse else on_screen.MAX_ROWS
        on_screen.print_scene(screen, final_scene(result).laid_out(layout), height)
    else:
        heading(screen, "Final tableau")
        screen.print(NO_TABLEAU)


def as_json(result: Result, layout: str) -> dict[str, Any] | None:
    return sheet_json(final_scene(result).laid_out(layout).sheet) if has_tableau(result) else None


def sheet_json(sheet: Sheet) -> dict[str, Any]:
    """A tableau as an object for JSON. `at` holds the value of each nonbasic y that is not at zero."""
    entries, fractions = [], []
    for row in sheet.whole_rows():
        entries.append([json_value(as_float(entry)) if entry else 0.0 for entry in row])
        if sheet.exact:
            fractions.append([number(entry) if entry else "0" for entry in row])
    bounds = ((sheet.name(variable), sheet.standing(variable)[1]) for variable in sheet.position.columns)
    return {
        "rows": list(map(sheet.name, sheet.rows)),
        "columns": list(map(sheet.name, sheet.columns)),
        "entries": entries,
        "labels": {"rows": list(map(sheet.label, sheet.rows)), "columns": list(map(sheet.label, sheet.columns))},
        "at": {name: as_float(bound) for name, bound in bounds if bound},
        **({"exact": fractions} if sheet.exact else {}),
    }


def answer_in_words(result: Result) -> list[str]:
    """For a file, which is read without the report: the verdict, and then the values at an optimum."""
    model, solution = result.model, solution_of(result)
    sentences = [f"{verdict.headline(result)}.", *verdict.standing(result, solution)]
    if result.status == Status.OPTIMAL and solution is not None and model.columns:
        is_long = model.columns > STATED_VALUES
        stated = [j for j in range(model.columns) if not is_long or solution.values[j] != 0]
        values = [f"{model.column_names[j]} = {number(solution.values[j])}" for j in stated[:STATED_VALUES]]
        if is_long:
            rest = len(stated) - STATED_VALUES
            values.append(f"and {rest:,} more that are not 0" if rest > 0 else "and no other variable differs from 0")
        sentences.append(f"Values: {', '.join(values)}." if stated else "Every variable is 0.")
    return sentences


def write(result: Result, path: str, layout: str) -> None:
    scene = final_scene(result).laid_out(layout)
    with document_at(path) as document:
        document.only_scene(scene, answer_in_words(result))


@contextmanager
def document_at(path: str) -> Iterator[Document]:
    kind = check_path(path)
    with atomic_write(path) as stream:
        document = kind(stream)
        yield document
        document.finish()
