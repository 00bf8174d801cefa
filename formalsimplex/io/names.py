"""Make up names that collide with none in use."""

from __future__ import annotations

from collections.abc import Iterable


class Namer:
    """Hands out each wanted name, with `_2`, `_3` and so on added if it is taken."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._tries: dict[str, int] = {}

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._tries[wanted] = self._tries.get(wanted, 1) + 1
            name = f"{wanted}_{self._tries[wanted]}"
        self._taken.add(name)
        return name


def named_rows(labels: dict[int, str], rows: int, prefix: str, others: Iterable[str]) -> list[str]:
    """A row with no label is named after its number, counted from 1."""
    if len(labels) == rows:
        return list(labels.values())
    namer = Namer((*labels.values(), *others))
    return [labels.get(row) or namer.new(f"{prefix}{row + 1}") for row in range(rows)]
