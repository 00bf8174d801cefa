"""Make up names that collide with none in use."""

from __future__ import annotations

from collections.abc import Iterable

SUFFIX_ROOM = 8  # An underscore and the digits of any count.


class Namer:
    """Hands out each wanted name, with `_2`, `_3` and so on added if it is taken."""

    def __init__(self, taken: Iterable[str] = (), longest: int | None = None) -> None:
        self._longest = longest
        self._taken = set(taken)
        self._tries: dict[str, int] = {}

    def new(self, wanted: str) -> str:
        name = wanted
        # Names that differ only past the cut share one count, or each would try all the numbers before its own.
        stem = wanted if self._longest is None else wanted[: max(self._longest - SUFFIX_ROOM, 0)]
        while name in self._taken:
            self._tries[stem] = self._tries.get(stem, 1) + 1
            suffix = f"_{self._tries[stem]}"
            name = (wanted if self._longest is None else wanted[: max(self._longest - len(suffix), 0)]) + suffix
        self._taken.add(name)
        return name


def named_rows(labels: dict[int, str], rows: int, prefix: str, others: Iterable[str]) -> list[str]:
    """A name for each row: its label, or else the prefix and its number, counted from 1."""
    if len(labels) == rows:
        return list(labels.values())
    namer = Namer((*labels.values(), *others))
    return [labels.get(row) or namer.new(f"{prefix}{row + 1}") for row in range(rows)]
