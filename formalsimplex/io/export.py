"""What the writers and the PuLP bridge share: a model's rows one side at a time, and names that a format can hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from formalsimplex.io.errors import and_more, quoted
from formalsimplex.io.names import Namer
from formalsimplex.io.parsing.objectives import ATTRIBUTES
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.objective import Objective

NO_LIMIT = 1e30  # What stands for infinity where a number is needed.


class RowSide(NamedTuple):
    """One constraint of a format that has no two-sided rows."""

    row: int
    name: str
    relation: str
    limit: float


def one_sided(model: Model) -> list[RowSide]:
    """The rows as one-sided constraints. A ranged row gives two, and a free row gets a limit that means none."""
    namer = Namer(model.row_names)
    sides = []
    bounds = zip(model.row_names, model.row_lower.tolist(), model.row_upper.tolist(), strict=True)
    for row, (name, lower, upper) in enumerate(bounds):
        if lower == upper:
            sides.append(RowSide(row, name, "=", lower))
        elif upper == math.inf:
            sides.append(RowSide(row, name, ">=", max(lower, -NO_LIMIT)))
        elif lower == -math.inf:
            sides.append(RowSide(row, name, "<=", upper))
        else:
            sides += RowSide(row, name, ">=", lower), RowSide(row, namer.new(f"{name}_upper"), "<=", upper)
    return sides


def split_notice(sides: list[RowSide], target: str) -> list[str]:
    seconds = [k for k in range(1, len(sides)) if sides[k].row == sides[k - 1].row]
    if not seconds:
        return []
    first, second = quoted(sides[seconds[0] - 1].name), quoted(sides[seconds[0]].name)
    return [f"{target} cannot hold the two-sided row {first}, so its upper side is {second}{and_more(len(seconds))}"]


class Renaming:
    """Changes the names that `mend` would change, so that none collides, and counts them for one warning."""

    def __init__(self, target: str, mend: Callable[[str], str], longest: int | None = None) -> None:
        self._target, self._mend, self._longest = target, mend, longest
        self._changes: list[tuple[str, str]] = []

    def of(self, names: Sequence[str], unnamed: str = "") -> list[str]:
        """Make the names legal and distinct. Of equal names the first keeps it. An empty last one becomes `unnamed`."""
        mended = [self._mend(name)[: self._longest] for name in names]
        keepers = {name: k for k, name in reversed(list(enumerate(names))) if mended[k] == name}
        namer = Namer(keepers, self._longest)
        for k, name in enumerate(names):
            if unnamed and not name and k == len(names) - 1:
                mended[k] = namer.new(unnamed)
            elif keepers.get(name) != k:
                mended[k] = namer.new(mended[k])
                self._changes.append((name, mended[k]))
        return mended

    def notice(self) -> list[str]:
        if not self._changes:
            return []
        old, new = map(quoted, self._changes[0])
        return [f"{self._target} cannot hold the name {old}, so it becomes {new}{and_more(len(self._changes))}"]


def column_entries(matrix: Matrix) -> Iterator[list[tuple[int, float]]]:
    """Each column's rows and values."""
    start = matrix.start.tolist()
    for first, end in pairwise(start):
        yield list(zip(matrix.row[first:end].tolist(), matrix.value[first:end].tolist(), strict=True))


def numeral(value: float) -> str:
    """The shortest decimal that gives the float back."""
    return repr(value + 0.0).removesuffix(".0")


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
