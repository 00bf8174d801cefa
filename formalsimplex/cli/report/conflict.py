"""The section of a report that shows a conflict: a short one whole, and a long one by its kinds of rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from os.path import commonprefix
from statistics import median
from typing import NamedTuple

from rich.console import Console

from formalsimplex.analysis.conflict import variables_of
from formalsimplex.analysis.repair import held_variables
from formalsimplex.cli.tables import WHOLE_UP_TO, print_rows
from formalsimplex.cli.terminal import counted, heading, number
from formalsimplex.model.algebra import left_side
from formalsimplex.model.model import Model, bounds_of
from formalsimplex.model.result import Conflict, Member

SHOWN_TERMS, TERMS_IN_A_SUMMARY = 12, 3
COUPLING = 5  # A row couples the others if it has this many times the terms of the conflict's usual row.
MOST_COUPLING_ROWS = 5
# What is left of a name without its indices. The first of these that gives few enough groups is taken.
STEMS: tuple[Callable[[str], str], ...] = (
    lambda name: re.sub(r"(?s)[(\[{].*|\d+", "", name),  # flow_north[3] and flow_north_3 are apart from flow_south_3.
    lambda name: re.sub(r"(?s)(?<=[^\W\d_])[\W\d_].*", "", name),  # Only the first word counts.
    lambda name: "",
)


class _Entry(NamedTuple):
    member: Member
    variable: int
    terms: int  # 0 for a column's bound.
    is_held: bool


def print_conflict(screen: Console, model: Model, conflict: Conflict, hold: Sequence[str], *, uncut: bool) -> None:
    listing = _Listing(model, conflict, hold)
    heading(screen, "Conflict: these cannot all hold")
    if len(conflict.members) <= WHOLE_UP_TO:
        print_rows(screen, None, map(listing.line, listing.entries), labels=2)
    else:
        coupling = _coupling(listing.entries)
        groups = _grouped([entry for entry in listing.entries if entry not in coupling])
        if uncut:
            entries = (*coupling, *(entry for group in groups for entry in group))
            print_rows(screen, None, map(listing.line, entries), labels=2)
        else:
            _print_summary(screen, listing, coupling, groups)
    screen.print(_size_and_proof(conflict))


class _Listing:
    def __init__(self, model: Model, conflict: Conflict, hold: Sequence[str]) -> None:
        self._model, self._by_rows, self._bounds = model, model.matrix.transposed(), bounds_of(model)
        start, held = self._by_rows.start.tolist(), held_variables(model, hold)[0]
        self.entries = []
        for member, variable in zip(conflict.members, variables_of(model, conflict.members), strict=True):
            row = variable - model.columns
            terms = start[row + 1] - start[row] if row >= 0 else 0
            self.entries.append(_Entry(member, variable, terms, row >= 0 and bool(held[variable])))
        self.entries.sort(key=_rank)

    def line(self, entry: _Entry, most_terms: int = SHOWN_TERMS) -> tuple[str, str]:
        """A member's label and its algebra. An equality is shown as one, with the half that takes part."""
        member, (lower, upper) = entry.member, self._bounds[:, entry.variable]
        sign, bound = (">=", lower) if member.side == "lower" else ("<=", upper)
        relation = f"= {number(bound)}  (as {sign})" if lower == upper else f"{sign} {number(bound)}"
        if member.kind == "column":
            return "bound", f"{member.name} {relation}"
        terms = left_side(self._model, self._by_rows, entry.variable - self._model.columns, most_terms)
        return f"{member.name}:", f"{terms} {relation}{'  (held)' * entry.is_held}"


def _rank(entry: _Entry) -> tuple[bool, bool]:
    """Rows come before bounds, and those that are held after the others."""
    return entry.member.kind == "column", entry.is_held


def _coupling(entries: list[_Entry]) -> list[_Entry]:
    """The few rows that are far longer than the rest, as a budget or a cap is, the longest first."""
    rows = sorted((entry for entry in entries if entry.terms), key=lambda row: -row.terms)
    usual = median([row.terms for row in rows[1:] if row.terms > 1] or [1])  # A row of one term is only a bound.
    return [row for row in rows if row.terms >= COUPLING * usual and not row.is_held][:MOST_COUPLING_ROWS]


def _grouped(entries: list[_Entry]) -> list[list[_Entry]]:
    """The members by the stem of their names and by their shape. Small groups come first, since they stand out."""
    for stem in STEMS:
        groups: dict[object, list[_Entry]] = {}
        for entry in entries:
            shape = _rank(entry), entry.member.side, entry.terms == 1
            groups.setdefault((stem(entry.member.name), shape), []).append(entry)
        if len(groups) <= WHOLE_UP_TO:
            break
    return sorted(groups.values(), key=lambda group: (_rank(group[0]), len(group)))


def _print_summary(screen: Console, listing: _Listing, coupling: list[_Entry], groups: list[list[_Entry]]) -> None:
    if coupling:
        screen.print(f"{'This row couples' if len(coupling) == 1 else 'These rows couple'} the others:")
        print_rows(screen, None, (listing.line(row, TERMS_IN_A_SUMMARY) for row in coupling), labels=2)
        screen.print()
    lines = []
    for group in groups:
        count = counted(len(group), "bound" if group[0].member.kind == "column" else "row")
        lines.append((count, _pattern(group), listing.line(group[0], TERMS_IN_A_SUMMARY)[1]))
    print_rows(screen, ("count", "named", "such as"), lines, labels=3)
    screen.print("--all lists every one, and --write-conflict FILE writes them as a model.", style="dim")


def _pattern(group: list[_Entry]) -> str:
    """A shell pattern that all the group's names match."""
    names = [entry.member.name for entry in group]
    shared = commonprefix(names)  # noqa: RUF071  These are names, not paths.
    return shared if len(names) == 1 else re.sub(r"(?s)[(\[{].*|\d+$", "", shared) + "*"


def _size_and_proof(conflict: Conflict) -> str:
    rows = sum(member.kind == "row" for member in conflict.members)
    size = f"{counted(rows, 'row')} and {counted(len(conflict.members) - rows, 'bound')}"
    if conflict.irreducible:
        return f"{size}. The set is irreducible: drop any one, and the others can hold."
    return f"{size}. This is the smallest set so far: it is not proven that every member is needed."
