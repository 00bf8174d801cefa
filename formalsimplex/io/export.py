"""What the writers and the PuLP bridge share: a model's rows one side at a time, and names that a format can hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import ne
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.io.errors import and_more, quoted
from formalsimplex.io.names import Namer
from formalsimplex.io.parsing.objectives import ATTRIBUTES
from formalsimplex.io.spelling import numeral as numeral
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.objective import Objective

NO_LIMIT = 1e30  # What stands for infinity where a number is needed.
RELATIONS = ("<=", "=", ">=")
AT_MOST, EQUAL, AT_LEAST = range(3)


class RowSide(NamedTuple):
    """One constraint of a format that has no two-sided rows."""

    row: int
    name: str
    relation: str
    limit: float


@dataclass
class Sides:
    """The fields of many `RowSide`s, each in an array or a list. `relation` indexes RELATIONS."""

    row: NDArray[np.intp]
    names: list[str]
    relation: NDArray[np.intp]
    limit: Reals

    def __iter__(self) -> Iterator[RowSide]:
        relations = map(RELATIONS.__getitem__, self.relation.tolist())
        return map(RowSide, self.row.tolist(), self.names, relations, self.limit.tolist())


def one_sided(model: Model, is_whole: NDArray[np.bool_] | None = None) -> Sides:
    """The rows as one-sided constraints. A free row gets a limit that means none.

    A ranged row gives two. But if it `is_whole` it gives only its side nearer zero, and the rest is up to the caller.
    """
    lower, upper = model.row_lower, model.row_upper
    is_split = is_ranged(model)
    relation = np.where(lower == upper, EQUAL, np.where((lower == -np.inf) & (upper < np.inf), AT_MOST, AT_LEAST))
    if is_whole is not None:
        relation[is_whole & (np.abs(upper) < np.abs(lower))] = AT_MOST
        is_split &= ~is_whole
    row = np.repeat(np.arange(model.rows), 1 + is_split)
    seconds, relation, names = (
        np.flatnonzero(np.diff(row) == 0) + 1,
        relation[row],
        np.array(model.row_names, object)[row],
    )
    if len(seconds):
        relation[seconds], names[seconds] = AT_MOST, list(map(Namer(model.row_names).new, names[seconds] + "_upper"))
    limit = np.where(relation == AT_MOST, upper[row], np.maximum(lower[row], -NO_LIMIT))
    return Sides(row, names.tolist(), relation, limit)


def is_ranged(model: Model) -> NDArray[np.bool_]:
    return np.asarray(
        np.isfinite(model.row_lower) & np.isfinite(model.row_upper) & (model.row_lower != model.row_upper)
    )


def split_notice(sides: Sides, target: str) -> list[str]:
    firsts = np.flatnonzero(np.diff(sides.row) == 0)
    if not len(firsts):
        return []
    first, second = map(quoted, sides.names[firsts[0] : firsts[0] + 2])
    return [f"{target} cannot hold the two-sided row {first}, so its upper side is {second}{and_more(len(firsts))}"]


class Renaming:
    """Changes the names that `mend` would change, so that none collides, and counts them for one warning.

    If it works `by_lines`, `mend` gets all the names at once, each between two line feeds, which is far faster.
    """

    def __init__(
        self, target: str, mend: Callable[[str], str], longest: int | None = None, *, by_lines: bool = False
    ) -> None:
        self._target, self._mend, self._longest, self._by_lines = target, mend, longest, by_lines
        self._first_change, self._changes = ("", ""), 0

    def of(self, names: Sequence[str], unnamed: str = "") -> list[str]:
        """Make the names legal and distinct. Of equal names the first keeps it. An empty last one becomes `unnamed`."""
        is_unnamed = bool(unnamed and names and not names[-1])
        wanted = [*names[:-1], unnamed] if is_unnamed else list(names)
        mended = self._mended(wanted)
        if len(set(mended)) < len(mended):
            keepers = {name: k for k, name in reversed(list(enumerate(wanted))) if mended[k] == name}
            namer = Namer(keepers, self._longest)
            mended = [name if keepers.get(name) == k else namer.new(mended[k]) for k, name in enumerate(wanted)]
        if mended != wanted:
            changed = np.flatnonzero(list(map(ne, wanted[: len(wanted) - is_unnamed], mended)))
            if len(changed) and not self._changes:
                self._first_change = wanted[changed[0]], mended[changed[0]]
            self._changes += len(changed)
        return mended

    def notice(self) -> list[str]:
        old, new = map(quoted, self._first_change)
        words = f"{self._target} cannot hold the name {old}, so it becomes {new}{and_more(self._changes)}"
        return [words] if self._changes else []

    def _mended(self, names: list[str]) -> list[str]:
        if self._by_lines:
            lines = "\n".join(["", *names, ""])
            if lines.count("\n") > len(names) + 1:
                lines = "\n".join(["", *(name.replace("\n", "\0") for name in names), ""])
            mended = names if (legal := self._mend(lines)) == lines else legal.split("\n")[1:-1]
        else:
            mended = list(map(self._mend, names))
        is_too_long = self._longest is not None and max(map(len, mended), default=0) > self._longest
        return [name[: self._longest] for name in mended] if is_too_long else mended


def column_entries(matrix: Matrix) -> Iterator[list[tuple[int, float]]]:
    """Each column's rows and values."""
    start = matrix.start.tolist()
    for first, end in pairwise(start):
        yield list(zip(matrix.row[first:end].tolist(), matrix.value[first:end].tolist(), strict=True))


def one_line(words: str) -> str:
    return "".join(sign if sign.isprintable() else "_" for sign in words).strip()


def objectives_of(model: Model) -> tuple[Objective, ...]:
    """The model's objectives in floats, or its only one as a tuple of one."""
    own = model.objectives or (Objective(model.cost, model.objective_name, constant=model.offset),)
    return tuple(each._replace(cost=each.cost.astype(float), constant=float(each.constant)) for each in own)


def attributes_of(objective: Objective) -> dict[str, str]:
    given = {word: numeral(float(getattr(objective, field))) for word, field in ATTRIBUTES.items()}
    return given | {"Priority": str(objective.priority)}


def refuse_several_objectives(model: Model, target: str) -> None:
    if model.objectives:
        raise ValueError(f"{target} cannot hold several objectives: write LP or MPS")
