"""The numbers of a file, each with its place in the model and its source in the text."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Ints, Reals

OBJECTIVE = -1  # The row of a cost.
CONSTANT = -1  # The column of a right-hand side, or of the objective's constant.
BOUND = -1  # The row of a column's bound.


class Entries(NamedTuple):
    """`source` is a position in the text, for messages and for exact arithmetic.

    If a numeral that rounds to the value's size starts there, it is the exact size. Otherwise the float is exact,
    like the 1 in `x + y`.
    A negative source ~k stands for the k-th of the numbers that were worked out from others (see `Numerals`).
    """

    row: Ints
    column: Ints
    value: Reals
    source: NDArray[np.intp]

    @classmethod
    def joined(cls, *parts: Entries) -> Entries:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.value)

    def take(self, which: NDArray[Any]) -> Entries:
        """The entries that a mask or a list of indices picks."""
        if which.dtype == bool and which.all():
            return self
        return Entries(*(array[which] for array in self))

    def by_place(self) -> tuple[Entries, NDArray[np.bool_]]:
        """The entries sorted by column and row, ties as given, and a mask of those that repeat the place before."""
        place = (self.column.astype(np.int64) << 32) + self.row
        repeats = np.zeros(self.size, bool)
        if (place[1:] > place[:-1]).all():
            return self, repeats
        order = np.argsort(place, kind="stable")
        place = place[order]
        repeats[1:] = place[1:] == place[:-1]
        return self.take(order), repeats
