"""The words around a tableau, the same on the screen and in every file: headings, notes, ratios and the legend."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import NamedTuple, TypeAlias

from formalsimplex.base.basis_status import BASIC
from formalsimplex.cli.terminal import number
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.sheet import Sheet
from formalsimplex.textbook.story import Scene

Spell: TypeAlias = Callable[[Number], str]

BRIEF_DIGITS = 6
_REDUCED_COST_NOTES = {"lower": "", "upper": "<= 0 (upper)", "fixed": "free", "free": "only 0"}


class Heading(NamedTuple):
    """What stands beside a row, or above a column. `ratio` is None outside the ratio test."""

    label: int
    name: str
    note: str
    ratio: Number | None


def brief(value: Number) -> str:
    """A number for people to read: a fraction in full, and a float to a few digits."""
    return number(value, BRIEF_DIGITS)


def row_headings(scene: Scene, variables: Sequence[int]) -> list[Heading]:
    sheet, ratios = scene.sheet, scene.ratios or {}
    return [Heading(sheet.label(each), sheet.name(each), _note(sheet, each), ratios.get(each)) for each in variables]


def column_headings(scene: Scene, variables: Sequence[int]) -> list[Heading]:
    """As for rows, but the note and the ratio of a basic variable stand only beside its row."""
    heads = zip(variables, row_headings(scene, variables), strict=True)
    return [head._replace(note="", ratio=None) if scene.sheet.has_row(each) else head for each, head in heads]


def legend(sheet: Sheet) -> Iterator[tuple[int, str, str]]:
    """For each y of a primal tableau: its label, what it is in the user's model, and its bounds."""
    for variable in range(sheet.model.columns + sheet.model.rows):
        meaning = sheet.name(variable)
        if variable >= sheet.model.columns:
            meaning = f"slack of {meaning}: {_slack(sheet.sign(variable), sheet.origin(variable))}"
        yield sheet.label(variable), meaning, _between(*sheet.bounds(variable))


def _slack(sign: int, origin: Number) -> str:
    if sign < 0:
        return f"{brief(origin)} - activity"
    return f"activity {'-' if origin > 0 else '+'} {brief(max(origin, -origin))}" if origin else "activity"


def _note(sheet: Sheet, variable: int) -> str:
    """How the variable differs from the paper's, which has the one bound 0 and stands there when it is nonbasic."""
    if sheet.position.statuses[variable] == BASIC:
        low, high = sheet.bounds(variable)
        if (low, high) == (0, inf):
            return ""
        return _between(-high, -low) if sheet.formal else _between(low, high)
    word, bound = sheet.standing(variable)
    if (word, bound) == ("lower", 0):
        return ""
    if sheet.formal:
        return _REDUCED_COST_NOTES[word]
    return word if word == "free" else f"{word} {brief(bound)}"


def _between(low: Number, high: Number) -> str:
    if low == -inf:
        return "free" if high == inf else f"<= {brief(high)}"
    if high == inf:
        return f">= {brief(low)}"
    return f"only {brief(low)}" if low == high else f"{brief(low)}..{brief(high)}"
