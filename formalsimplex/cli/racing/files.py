"""The files of a race. The records go to theirs as each model ends, so a race that is killed keeps them."""

from __future__ import annotations

import csv
import io
import os
import stat
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.comparison import plot
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.standings import RECORD_FIELDS, records, standings
from formalsimplex.io.atomic import atomic_write

if TYPE_CHECKING:
    from formalsimplex.cli.racing import documents
else:
    documents = lazy_module("formalsimplex.cli.racing.documents")


class Files(NamedTuple):
    """Each is named as its flag is."""

    csv: str | None = None
    plot: str | None = None
    profile: str | None = None
    table: str | None = None

    def check(self, models: Sequence[str]) -> None:
        """Raise click's UsageError or a ValueError now, and not after the race."""
        flags.check_outputs([(f"--{name}", file) for name, file in self._asdict().items()], models)
        for file in filter(None, self):
            flags.check_writable(file)
        if self.plot:
            plot.plot_format(self.plot)
        if self.profile:
            plot.profile_format(self.profile)
        if self.table and not self.table.lower().endswith((".tex", ".md")):
            raise ValueError(f"{self.table}: a table's name must end in .tex or .md")

    def add_last(self, outcomes: Sequence[Outcome], conditions: Conditions) -> None:
        """Save the records of the outcome that has just come."""
        if not self.csv or not _can_grow(self.csv):
            return
        with atomic_write(self.csv) if len(outcomes) == 1 else open(self.csv, "a", encoding="utf-8", newline="") as out:
            out.write(_as_csv(outcomes[-1:], conditions, header=len(outcomes) == 1))

    def write(self, outcomes: Sequence[Outcome], conditions: Conditions) -> None:
        if self.csv:
            with atomic_write(self.csv) as stream:
                stream.write(_as_csv(outcomes, conditions, header=True))
        if self.table:
            documents.write_document(self.table, outcomes, conditions)
        if self.plot:
            plot.write_plot(standings(outcomes, conditions), conditions.racers, self.plot)
        if self.profile:
            plot.write_profile(standings(outcomes, conditions), conditions, self.profile)


def _can_grow(path: str) -> bool:
    """Whether it is an ordinary file. A pipe, or our own output, is written just once."""
    with suppress(OSError):
        found = os.stat(path)
        return stat.S_ISREG(found.st_mode) and not any(os.path.samestat(found, os.fstat(own)) for own in (1, 2))
    return True


def _as_csv(outcomes: Sequence[Outcome], conditions: Conditions, *, header: bool) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, RECORD_FIELDS)
    if header:
        writer.writeheader()
    for record in records(outcomes, conditions):
        writer.writerow(record | {field: terminal.csv_text(record[field]) for field in ("model", "run", "label")})
    return text.getvalue()
