"""Find a row or a column by a name that a user types, who may write `x1` for `x₁` or the reverse."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module

if TYPE_CHECKING:
    import difflib
    import unicodedata
else:
    difflib = lazy_module("difflib")
    unicodedata = lazy_module("unicodedata")

SHORTEST_WORD, LONGEST_WORD = 4, 40  # Shorter names differ by a letter on purpose.


class Lookup:
    """Finds names among `known`, a set or a dict of the names of a model's rows or columns, as `noun` says."""

    def __init__(self, noun: str, known: Collection[str]) -> None:
        self._noun, self._known = noun, known

    def find(self, given: str) -> str | None:
        """The known name that `given` means, or None.

        That is itself, or else the one with the same plain spelling. Raises ValueError if several have it.
        """
        if given in self._known:
            return given
        matches = self._by_spelling.get(plain_spelling(given), []) if isinstance(given, str) else []
        if len(matches) > 1:
            raise ValueError(f"the {self._noun} {given!r} may be {' or '.join(map(repr, sorted(matches)))}: say which")
        return matches[0] if matches else None

    @cached_property
    def _by_spelling(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self._known:
            names.setdefault(plain_spelling(name), []).append(name)
        return names


def plain_spelling(name: str) -> str:
    """What `x1`, `x_1`, `x_{1}`, `x₁` and their italic forms have in common: `x1`."""
    name = name if name.isascii() else unicodedata.normalize("NFKC", name)
    return re.sub(r"^([^\W\d_]+)_\{?(\d+|[ijk]+)\}?$", r"\1\2", name) if "_" in name else name


def unknown_name(noun: str, name: str, known: Iterable[str]) -> str:
    """The error message for a name that the model does not have, with the nearest names that it has."""
    nearest = ", ".join(map(repr, _close_names(name, known, 0.5)))
    return f"there is no {noun} {name!r}" + (f": the nearest known are {nearest}" if nearest else "")


def meant_by(name: str, known: Collection[str]) -> str | None:
    """The known name for which this may be a slip: it has lost a subscript, or is a word with a later letter wrong."""
    if not (name.isalpha() and len(name) <= LONGEST_WORD):
        return None
    near = [other for other in known if -1 <= len(other) - len(name) <= 2 and other[0] == name[0] and other.isalnum()]
    found = [other for other in near if other.startswith(name) and other[len(name) :].isdigit()]
    if len(name) >= SHORTEST_WORD and name[1:].islower():
        found += _close_names(name, (other for other in near if other.isalpha() and len(other) - len(name) < 2), 0.75)
    return found[0] if found else None


def _close_names(name: str, known: Iterable[str], least_likeness: float) -> list[str]:
    by_folded = {plain_spelling(own).casefold(): own for own in known}
    matches = difflib.get_close_matches(plain_spelling(name).casefold(), by_folded, cutoff=least_likeness)
    return [by_folded[match] for match in matches]
