"""The rows, or the columns, of a model that is being edited: their numbers, their names and their order."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Longs, Reals
from formalsimplex.base.workspace import grown
from formalsimplex.model.editing.numbers import Numbers
from formalsimplex.model.labels import Axis, is_labelled, spelled
from formalsimplex.model.lookup import Lookup, unknown_name

if TYPE_CHECKING:
    from fractions import Fraction

Positions: TypeAlias = NDArray[np.intp]
FEW = 50  # Positions. Python checks this many as fast as NumPy does.
_DEFAULT_PREFIX = {"row": "r", "column": "x"}


class FrozenLines(NamedTuple):
    """The rows or the columns as they stood at one moment. `names` is None for the default names."""

    serials: Longs
    names: tuple[str, ...] | None
    exact: dict[tuple[str, int], Fraction]


class EditedLines:
    """The rows, or the columns, of a model under edit.

    Each line has a *serial*, which it keeps while positions shift, and which rises with the position.

    `fields` holds an array for each kind of number, with spare room at its end. `exact` holds, by field and serial, the
    edited numbers that floats do not. Names are not spelled out until an edit needs them.
    """

    def __init__(self, noun: str, fields: dict[str, Reals], names: tuple[str, ...] | None) -> None:
        self.noun, self.fields = noun, {field: values.copy() for field, values in fields.items()}
        self.count = self._next_serial = len(fields["lower"])
        self.serials = self._serials = np.arange(self.count, dtype=np.int64)  # Later edits never alter `serials`.
        self._frozen: FrozenLines | None = None
        self.exact: dict[tuple[str, int], Fraction] = {}
        self._first_names = names
        self._names: list[str] | None = None
        self._serial_of: dict[str, int] = {}
        self._lookup: Lookup | None = None

    def values(self, field: str) -> Reals:
        return self.fields[field][: self.count]

    def frozen(self) -> FrozenLines:
        if self._frozen is None or self.exact or self._frozen.exact:
            names = self._first_names if self._names is None else tuple(self._names)
            self._frozen = FrozenLines(self.serials, names, dict(self.exact))
        return self._frozen

    def has_name(self, name: str) -> bool:
        self._spell_names()
        return name in self._serial_of

    def own_name(self, given: str) -> str | None:
        """The name of the line that a user calls `given`, or None."""
        if self._lookup is None:
            self._spell_names()
            self._lookup = Lookup(self.noun, self._serial_of)
        return self._lookup.find(given)

    def position(self, given: Any) -> int:
        """The position of one line, given by its name or its position. Raises KeyError if there is none."""
        if isinstance(given, str):
            if (name := given if given in self._serial_of else self.own_name(given)) is None:
                raise KeyError(unknown_name(self.noun, given, self._serial_of))
            serial = self._serial_of[name]
            return serial if self._next_serial == self.count else int(self.serials.searchsorted(serial))
        if isinstance(given, (bool, np.bool_)) or not hasattr(given, "__index__"):
            raise ValueError(f"a {self.noun} is given by its name or its position, not by {given!r}")
        position = operator.index(given)
        if not 0 <= position < self.count:
            raise KeyError(f"there is no {self.noun} {position}: the model has {self.count}, counted from 0")
        return position

    def positions(self, given: Any) -> Positions:
        """The positions of one line or of several, each given as for `position`."""
        if isinstance(given, np.ndarray):
            if (
                given.ndim == 1
                and given.dtype.kind in "iu"
                and len(given) > FEW
                and 0 <= given.min() <= given.max() < self.count
            ):
                return given.astype(np.intp, copy=False)
            given = given.tolist()
        listed: list[Any] = [given] if isinstance(given, (int, str)) or not isinstance(given, Iterable) else list(given)
        if set(map(type, listed)) != {int} or min(listed) < 0 or max(listed) >= self.count:
            listed = list(map(self.position, listed))
        return np.array(listed, np.intp)

    def axis(self, positions: Positions | None = None) -> Axis:
        """The names of the lines at these positions, or of all, as the order that labelled values must follow."""
        chosen, prefix = (
            self._spell_names() if positions is None else self.names_at(positions),
            _DEFAULT_PREFIX[self.noun],
        )
        are_default = self._first_names is None and all(name.removeprefix(prefix).isdecimal() for name in chosen)
        return Axis(chosen, f"the names of the {self.noun}s", are_default=are_default)

    def aligned(self, argument: str, values: Any, given: Any, positions: Positions) -> Any:
        """The `values` for the lines `given`, which are at these `positions`. A Series goes by its labels.

        They are the lines' names or given positions, or the labels of `given`, as with two columns of one DataFrame.
        """
        if not is_labelled(values):
            return values
        if is_labelled(given) and set(given.index) == set(values.index):
            return Axis(spelled(given.index)).aligned(argument, values)
        labels, numbers = list(values.index), positions.tolist()
        if labels != list(range(len(labels))) and set(labels) == set(numbers) and np.asarray(given).dtype.kind in "iu":
            return Axis(spelled(numbers)).aligned(argument, values)
        return self.axis(positions).aligned(argument, values)

    def assign(self, field: str, positions: Positions | slice, numbers: Numbers) -> None:
        self.fields[field][positions] = numbers.floats
        if self.exact or numbers.exact:
            for k, serial in enumerate(self._serials[positions].tolist()):
                self.exact.pop((field, serial), None)
                if k in numbers.exact:
                    self.exact[field, serial] = numbers.exact[k]

    def append(self, numbers: dict[str, Numbers], names: list[Any]) -> int:
        """Add lines and return the first new serial. A line whose name is None gets the first free default name."""
        known, given = self._spell_names(), self._checked(names)
        first, last, serial = self.count, self.count + len(names), self._next_serial
        if last > len(self._serials):
            self._serials = grown(self._serials, 2 * last)
            self.fields = {field: grown(values, 2 * last) for field, values in self.fields.items()}
        number = serial
        for k, name in enumerate(names):
            while name is None or (name is not names[k] and (name in self._serial_of or name in given)):
                number += 1
                name = f"{_DEFAULT_PREFIX[self.noun]}{number}"
            known.append(name)
            self._serial_of[name] = self._serials[first + k] = serial + k
        self.count, self._next_serial = last, serial + len(names)
        self.serials, self._frozen, self._lookup = self._serials[:last], None, None
        for field, own in numbers.items():
            self.assign(field, slice(first, last), own)
        return serial

    def _checked(self, names: Iterable[object]) -> set[str]:
        given: set[str] = set()
        for name in names:
            if name is None:
                continue
            if not isinstance(name, str):
                raise ValueError(f"the name of a {self.noun} must be a string, not {name!r}")
            if name in self._serial_of or name in given:
                raise ValueError(f"there is already a {self.noun} {name!r}")
            given.add(name)
        return given

    def remove(self, positions: Positions) -> None:
        names, gone = self._spell_names(), sorted(set(positions.tolist()), reverse=True)
        is_kept = np.ones(self.count, bool)
        is_kept[positions] = False
        for position in gone:
            serial = self._serial_of.pop(names.pop(position))
            for field in self.fields if self.exact else ():
                self.exact.pop((field, serial), None)
        self.fields = {field: self.values(field)[is_kept] for field in self.fields}
        self._serials = self.serials[is_kept]
        self.count, self.serials, self._frozen, self._lookup = len(names), self._serials, None, None

    def names_at(self, positions: Positions) -> list[str]:
        names = self._spell_names()
        return [names[k] for k in positions]

    def _spell_names(self) -> list[str]:
        if self._names is None:
            prefix = _DEFAULT_PREFIX[self.noun]
            self._names = list(self._first_names or (f"{prefix}{k + 1}" for k in range(self.count)))
            self._serial_of = dict(zip(self._names, range(self.count), strict=True))
        return self._names
