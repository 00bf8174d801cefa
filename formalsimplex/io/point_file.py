"""Read a point from a file in any of the formats of `points`, and match its names to a model's."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.io.cplex_lp.constants import COLUMN
from formalsimplex.io.cplex_lp.writer import lp_renaming
from formalsimplex.io.decoding import Source, load_text
from formalsimplex.io.errors import and_more, quoted
from formalsimplex.io.export import one_sided
from formalsimplex.io.mps.writer import mps_renaming
from formalsimplex.io.points.listing import Entry, Listing, numbers_of
from formalsimplex.io.points.solvers import solver_listing
from formalsimplex.io.points.typed import typed_listing
from formalsimplex.io.text import Text
from formalsimplex.model.basis import file_spellings
from formalsimplex.model.lookup import Lookup, unknown_name
from formalsimplex.model.model import Model


class GivenPoint(NamedTuple):
    """A file's point, with its duals and its objective if it has them. `digits` is as in `Listing`."""

    x: Reals
    duals: Reals | None
    objective: float | None
    digits: int | None
    warnings: tuple[str, ...]


def read_point(path: str, model: Model, model_file: str) -> dict[str, float]:
    """Read a point to start from. Names that the model lacks stay, for the solve to warn of."""
    file = _PointFile(load_text(path), model, model_file)
    known = {model.column_names[column]: value for column, value in file.values.items()}
    return {entry.name: 0.0 for entry in file.strangers} | known


def read_whole_point(source: Source, model: Model, model_file: str) -> GivenPoint:
    """Read a point to check. A name that the model lacks is an error, and a column with no value is 0."""
    file = _PointFile(text := load_text(source), model, model_file)
    for name, _, position in file.strangers[:1]:
        raise text.error(position, unknown_name("column", name, model.column_names) + and_more(len(file.strangers)))
    x = np.zeros(model.columns)
    x[list(file.values)] = list(file.values.values())
    if len(file.values) < model.columns and not file.listing.omits_zeros:
        missing = [name for column, name in enumerate(model.column_names) if column not in file.values]
        if not file.values:
            raise text.error(-1, "this file gives no variable's value")
        text.warn(-1, "{} has no value, and is taken as 0", missing[0], len(missing))
    return GivenPoint(x, file.duals(), file.objective(), file.listing.digits, text.warnings())


class _Names:
    """Finds a row or column by its own name, by a plain spelling of it, or by what it becomes in a model's file."""

    def __init__(self, model: Model, noun: str) -> None:
        self._model, self._noun = model, noun
        self._numbers = {name: k for k, name in enumerate(model.row_names if noun == "row" else model.column_names)}
        self._lookup = Lookup(noun, self._numbers)

    def numbers(self, entries: Sequence[Entry], text: Text) -> list[int | None]:
        """The row or column of each entry. Formats spell names differently, so the one that fits most is taken."""
        numbers = []
        for name, _, position in entries:
            try:
                numbers.append(self._own(name))
            except ValueError as error:  # Two names may be meant.
                raise text.error(position, str(error)) from None
        others = {k: entries[k].name for k, number in enumerate(numbers) if number is None}
        if others:
            spellings = max(self._as_written, key=lambda spellings: len(spellings.keys() & others.values()))
            for k, name in others.items():
                numbers[k] = spellings.get(name)
        return numbers

    def has(self, given: str) -> bool:
        try:
            return self._own(given) is not None or any(given in spellings for spellings in self._as_written)
        except ValueError:
            return True

    def _own(self, given: str) -> int | None:
        # In CSV an apostrophe keeps `=x` from being a formula.
        for name in (given, given.strip(), given.strip().removeprefix("'")):
            if (own := self._lookup.find(name)) is not None:
                return self._numbers[own]
        return None

    @cached_property
    def _as_written(self) -> list[dict[str, int]]:
        """The names in our LP and MPS files, where a row may be two, and as Clp writes them, without blanks."""
        names, numbers = list(self._numbers), list(self._numbers.values())
        if self._noun == "row":
            sides = one_sided(self._model)
            names, numbers = sides.names, sides.row.tolist()
        spellings = mps_renaming().of(names), lp_renaming().of(names), file_spellings(names)
        return [dict(zip(spelled, numbers, strict=True)) for spelled in spellings]


class _PointFile:
    """`values` are by column. `strangers` are the entries whose names the model does not have."""

    def __init__(self, text: Text, model: Model, model_file: str) -> None:
        self._text, self._model = text, model
        self._columns, self._rows = _Names(model, "column"), _Names(model, "row")
        listing = solver_listing(text, model_file, lambda name: self._rows.has(name) and not self._columns.has(name))
        self.listing = self._named(listing or self._without_title(typed_listing(text, self._columns.has)))
        self.values: dict[int, float] = {}
        self.strangers: list[Entry] = []
        self._objective = self.listing.objective
        numbers = numbers_of(self.listing.values, text, self.listing.decimal_mark)
        columns = self._columns.numbers(self.listing.values, text)
        for entry, column, value in zip(self.listing.values, columns, numbers, strict=True):
            self._take(entry, column, value)

    def objective(self) -> float | None:
        try:
            value = float(self._objective)
        except ValueError:
            return None
        return value if math.isfinite(value) else None

    def duals(self) -> Reals | None:
        """By name, or else in order. A wrong match can only fail to prove an optimum."""
        if (entries := self.listing.duals) is None:
            return None
        numbers = numbers_of(entries, self._text, self.listing.decimal_mark)
        rows = self._rows.numbers(entries, self._text)
        if len(rows) == self._model.rows and len(set(rows) - {None}) < len(rows):
            return np.array(numbers)
        duals = np.zeros(self._model.rows)
        for entry, row, number in zip(entries, rows, numbers, strict=True):
            if row is None:
                self._text.warn(entry.position, "the model has no row {}, so its dual is left out", entry.name)
            else:
                duals[row] += number
        return duals

    def _take(self, entry: Entry, column: int | None, value: float) -> None:
        if column in self.values:
            raise self._text.error(entry.position, f"{quoted(entry.name)} has a second value: keep one")
        if column is not None:
            self.values[column] = value
        elif entry.name == self._model.objective_name != "":
            self._objective = repr(value)
        elif not (self._rows.has(entry.name) or (value == 1 and re.fullmatch(rf"{COLUMN}[\d_]*", entry.name))):
            self.strangers.append(entry)

    def _without_title(self, listing: Listing) -> Listing:
        """A title such as `Exercise 3` looks like a value. It is none if the lines below it give every column one."""
        first = next((k for k, entry in enumerate(listing.values) if self._columns.has(entry.name)), 0)
        if not first or sum(self._columns.has(entry.name) for entry in listing.values) < self._model.columns:
            return listing
        line = listing.values[first].position
        kept = (each for each in listing.values if each.position >= line or each.name == self._model.objective_name)
        return listing._replace(values=list(kept))

    def _named(self, listing: Listing) -> Listing:
        """A solver that was given no names counts the columns, as c0, c1 and so on."""
        values, names = listing.values, self._model.column_names
        is_count = len(values) == len(names) and all(each.name.lower() == f"c{k}" for k, each in enumerate(values))
        if not is_count or all(self._columns.has(entry.name) for entry in values):
            return listing
        self._text.warn(-1, "the names only count the columns, so the values are taken in the model's order")
        return listing._replace(values=[each._replace(name=name) for each, name in zip(values, names, strict=True)])
