"""A basis under the user's names, so that it can start the solve of a changed model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import ABOVE, AT_LOWER, AT_UPPER, AT_ZERO, BASIC, BELOW
from formalsimplex.base.deferred import Deferred, built_on_first_use
from formalsimplex.base.nonbasic import move_to_finite_bounds
from formalsimplex.model.model import Model, bounds_of

_WORDS = {BASIC: "basic", AT_LOWER: "lower", AT_UPPER: "upper", AT_ZERO: "free"}
_NAMES_IN_A_NOTICE = 3


class Listing(NamedTuple):
    """The names in a basis file, which leaves out the columns at their lower bounds and the basic rows."""

    name: str
    column_names: tuple[str, ...]
    row_names: tuple[str, ...]
    shape: tuple[int, int] | None  # Of the model that it was written for, if the file tells.


@built_on_first_use("_owner")
class Basis:
    """Which columns and rows are basic, and at which bound each of the others stands.

    `result.basis` and `read_basis` give one, and `solve` starts from one. It is matched to a model by name.
    """

    _owner: Model | Listing

    def __init__(self, owner: Model | Listing | Deferred[Model], statuses: Flags) -> None:
        vars(self).update(_owner=owner)
        self._statuses = statuses

    @property
    def name(self) -> str:
        """The name of the model that it came from."""
        return self._owner.name

    @property
    def shape(self) -> tuple[int, int] | None:
        """The numbers of rows and columns of the model that it came from, or None if its file does not tell."""
        return self._owner.shape if isinstance(self._owner, Listing) else self._owner.matrix.shape

    @property
    def columns(self) -> dict[str, str]:
        """Each column's status by name: "basic", "lower", "upper" or "free" (nonbasic at 0). Absent means "lower"."""
        return _in_words(self._owner.column_names, self._split()[0])

    @property
    def rows(self) -> dict[str, str]:
        """Each row's status by name, in the words of `columns`, for the row's activity. Absent means "basic"."""
        return _in_words(self._owner.row_names, self._split()[1])

    def _split(self) -> tuple[Flags, Flags]:
        statuses = self._statuses.copy()
        statuses[(statuses == BELOW) | (statuses == ABOVE)] = BASIC
        columns = len(self._owner.column_names)
        return statuses[:columns], statuses[columns:]

    def __repr__(self) -> str:
        return f"<Basis {self.name!r}: {np.count_nonzero(self._split()[0] == BASIC)} basic columns>"


def statuses_in(basis: Basis, model: Model) -> tuple[Flags, tuple[str, ...]]:
    """Match a basis to `model` by name. Return a status for each variable, and warnings of what did not match.

    The engine repairs a wrong count or a singular basis.
    """
    owner, (column_statuses, row_statuses) = basis._owner, basis._split()
    columns = _match(owner.column_names, column_statuses, model.column_names, AT_LOWER)
    rows = _match(owner.row_names, row_statuses, model.row_names, BASIC)
    notices = [
        f"the basis names {_listed(match.lost, noun)} that the model does not have: left out"
        for match, noun in ((columns, "column"), (rows, "row"))
        if match.lost
    ]
    if isinstance(owner, Model):
        notices += [
            f"the model has {_listed(match.new, noun)} that the basis does not know: taken as {start}"
            for match, noun, start in ((columns, "column", "nonbasic"), (rows, "row", "basic"))
            if match.new
        ]
    elif owner.shape not in (None, model.matrix.shape):
        notices.append(
            f"the basis is of a model of size {owner.shape[0]} x {owner.shape[1]}, and this one is "
            f"{model.rows} x {model.columns}: new rows are taken as basic, and new columns as nonbasic"
        )
    return _on_bounds(np.concatenate((columns.statuses, rows.statuses)), model), tuple(notices)


def own_statuses(basis: Basis | None) -> Flags:
    """The statuses of a result's basis in the model that was solved."""
    assert basis is not None and isinstance(basis._owner, Model)
    return _on_bounds(np.concatenate(basis._split()), basis._owner)


def file_spellings(names: Sequence[str]) -> list[str]:
    """Names as a basis file holds them: without blanks, as Clp spells them, and with `~` added until they differ."""
    taken, spellings = set(names), []
    for name in names:
        spelling = "".join(name.split()) or "~"
        if spelling != name:
            while spelling in taken:
                spelling += "~"
            taken.add(spelling)
        spellings.append(spelling)
    return spellings


class _Match(NamedTuple):
    statuses: Flags
    lost: list[str]
    new: list[str]


def _match(known: Sequence[str], statuses: Flags, wanted: Sequence[str], default: int) -> _Match:
    if known == wanted or _are_positions(known, wanted):
        return _Match(statuses, [], [])
    unclaimed = dict(zip(known, statuses.tolist(), strict=True))
    matched, new = np.full(len(wanted), default, np.int8), []
    for k, (name, spelling) in enumerate(zip(wanted, file_spellings(wanted), strict=True)):
        key = name if name in unclaimed else spelling if spelling in unclaimed else name.replace(" ", "_")
        if key in unclaimed:
            matched[k] = unclaimed.pop(key)
        else:
            new.append(name)
    return _Match(matched, list(unclaimed), new)


def _are_positions(known: Sequence[str], wanted: Sequence[str]) -> bool:
    """Whether the names only count from 0, as HiGHS's do where it has none, and the model has other names or none."""
    if len(known) != len(wanted) or not all(name in (f"c{k}", f"r{k}") for k, name in enumerate(known)):
        return False
    return set(known).isdisjoint(wanted) or all(name == f"r{k}" for k, name in enumerate(wanted, 1))


def _on_bounds(statuses: Flags, model: Model) -> Flags:
    """Move each nonbasic variable to a bound that it has: bounds change, and files do not tell `lower` from `free`."""
    move_to_finite_bounds(statuses, *bounds_of(model))
    return statuses


def _in_words(names: Sequence[str], statuses: Flags) -> dict[str, str]:
    return {name: _WORDS[place] for name, place in zip(names, statuses.tolist(), strict=True)}


def _listed(names: Sequence[str], noun: str) -> str:
    shown = ", ".join(map(repr, names[:_NAMES_IN_A_NOTICE])) + (", ..." if len(names) > _NAMES_IN_A_NOTICE else "")
    return f"{len(names)} {noun}{'' if len(names) == 1 else 's'} ({shown})"
