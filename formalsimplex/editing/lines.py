"""The rows, or the columns, of a model that is being edited: their numbers, their names and their order."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals, grown
from formalsimplex.editing.numbers import Numbers
from formalsimplex.model import unknown_name

if TYPE_CHECKING:
    from fractions import Fraction

Positions: TypeAlias = NDArray[np.intp]
_DEFAULT_PREFIX = {"row": "r", "column": "x"}


class EditedLines:
    """Each line has a *serial*, which it keeps while positions shift, and which rises with the position.

    `fields` holds an array for each kind of number, with spare room at its end. `exact` holds, by field and serial, the
    edited numbers that floats do not. Names are not spelled out until an edit needs them.
    """

    def __init__(self, noun: str, fields: dict[str, Reals], names: tuple[str, ...] | None) -> None:
        self.noun, self.fields = noun, {field: values.copy() for field, values in fields.items()}
        self.count = self._next_serial = len(fields["lower"])
        self._serials = np.arange(self.count)
        self.exact: dict[tuple[str, int], Fraction] = {}
        self._frozen_names = names
        self._names: list[str] | None = None
        self._serial_of: dict[str, int] = {}

    @property
    def serials(self) -> Positions:
        """Later edits never alter this array."""
        return self._serials[: self.count]

    def values(self, field: str) -> Reals:
        return self.fields[field][: self.count]

    def frozen_names(self) -> tuple[str, ...] | None:
        """None stands for the default names."""
        if self._frozen_names is None and self._names is not None:
            self._frozen_names = tuple(self._names)
        return self._frozen_names

    def has_name(self, name: str) -> bool:
        self._spell_names()
        return name in self._serial_of

    def position(self, given: Any) -> int:
        """Of one line, given by its name or its position."""
        if isinstance(given, str):
            if not self.has_name(given):
                raise KeyError(unknown_name(self.noun, given, self._serial_of))
            serial = self._serial_of[given]
            return serial if self._next_serial == self.count else int(self.serials.searchsorted(serial))
        if isinstance(given, (bool, np.bool_)) or not hasattr(given, "__index__"):
            raise ValueError(f"a {self.noun} is given by its name or its position, not by {given!r}")
        position = operator.index(given)
        if not 0 <= position < self.count:
            raise KeyError(f"there is no {self.noun} {position}: the model has {self.count}, counted from 0")
        return position

    def positions(self, given: Any) -> Positions:
        """Of one line or of several."""
        if isinstance(given, np.ndarray) and given.ndim == 0:
            given = given.item()
        if isinstance(given, str) or not isinstance(given, Iterable):
            return np.array([self.position(given)], np.intp)
        if isinstance(given, range) and len(given) <= self.count:
            given = np.arange(given.start, given.stop, given.step)
        count, is_whole = self.count, isinstance(given, np.ndarray) and given.dtype.kind in "iu" and given.ndim == 1
        if is_whole and (not len(array := np.asarray(given, np.intp)) or (array.min() >= 0 and array.max() < count)):
            return np.asarray(given, np.intp)
        return np.array(
            [one if type(one) is int and 0 <= one < count else self.position(one) for one in given], np.intp
        )

    def assign(self, field: str, positions: Positions, numbers: Numbers) -> None:
        self.fields[field][positions] = numbers.floats
        if self.exact or numbers.exact:
            for k, serial in enumerate(self._serials[positions].tolist()):
                self.exact.pop((field, serial), None)
                if k in numbers.exact:
                    self.exact[field, serial] = numbers.exact[k]

    def new_names(self, given: Iterable[str | None] | None, count: int) -> list[str]:
        """For lines that are about to be added. One without a name gets the first default name that is free."""
        if isinstance(given, str):
            raise ValueError(f"names must be a sequence of {count} names, not one string")
        self._spell_names()
        names: list[Any] = [None] * count if given is None else list(given)
        if len(names) != count:
            raise ValueError(f"names must hold {count} names, not {len(names)}")
        taken = self._checked(name for name in names if name is not None)
        number = self._next_serial
        for k in range(count):
            while names[k] is None:
                number += 1
                name = f"{_DEFAULT_PREFIX[self.noun]}{number}"
                names[k] = None if name in self._serial_of or name in taken else name
        return names

    def _checked(self, names: Iterable[object]) -> set[str]:
        taken: set[str] = set()
        for name in names:
            if not isinstance(name, str):
                raise ValueError(f"the name of a {self.noun} must be a string, not {name!r}")
            if name in self._serial_of or name in taken:
                raise ValueError(f"there is already a {self.noun} {name!r}")
            taken.add(name)
        return taken

    def append(self, numbers: dict[str, Numbers], names: Sequence[str]) -> Positions:
        """The names must come from `new_names`."""
        first, last = self.count, self.count + len(names)
        if last > len(self._serials):
            self._serials = grown(self._serials, 2 * last)
            self.fields = {field: grown(values, 2 * last) for field, values in self.fields.items()}
        positions = np.arange(first, last)
        self._serials[first:last] = positions + (self._next_serial - first)
        self._spell_names().extend(names)
        self._serial_of.update(zip(names, range(self._next_serial, self._next_serial + len(names)), strict=True))
        self.count, self._next_serial, self._frozen_names = last, self._next_serial + len(names), None
        for field, given in numbers.items():
            self.assign(field, positions, given)
        return positions

    def remove(self, positions: Positions) -> None:
        names, gone = self._spell_names(), sorted(set(positions.tolist()), reverse=True)
        is_kept = np.ones(self.count, bool)
        is_kept[positions] = False
        for position in gone:
            serial = self._serial_of.pop(names.pop(position))
            for field in self.fields if self.exact else ():
                self.exact.pop((field, serial), None)
        self._serials, self.fields = (
            self.serials[is_kept],
            {field: self.values(field)[is_kept] for field in self.fields},
        )
        self.count, self._frozen_names = len(names), None

    def _spell_names(self) -> list[str]:
        if self._names is None:
            prefix = _DEFAULT_PREFIX[self.noun]
            self._names = list(self._frozen_names or (f"{prefix}{k + 1}" for k in range(self.count)))
            self._serial_of = dict(zip(self._names, range(self.count), strict=True))
        return self._names


def positions_among(serials: Positions, wanted: Positions) -> Positions:
    """Of each wanted serial among these, or -1 where it is not there."""
    positions = serials.searchsorted(wanted)
    is_there = np.append(serials, -1)[positions] == wanted
    return np.where(is_there, positions, -1)
