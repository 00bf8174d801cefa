"""The two growing tables that parsers fill: names, and numbers with their places in the model."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.workspace import grown, zero_ints, zero_reals
from formalsimplex.io.parsing.entries import Entries

FIRST_CAPACITY = 64
HASH_PRIME = 0x9E3779B97F4A7C15  # 2^64 over the golden ratio: it spreads each byte over the high bits.
HASH_MASK = 0xFFFFFFFFFFFFFFFF


def _doubled(array: Any) -> NDArray[Any]:
    return grown(array, 2 * len(array))


class NameTable:
    """Numbers the names in a text in order of first appearance. A name is given as a span of the text.

    It is a hash table with linear probing, at most half full. Its seed is random, so that no file can be made
    of names that collide; the numbering does not depend on it. On a large file the time goes in cache misses, so
    each slot holds its name's hash code, and the spellings lie close together, each with a line feed after it.
    """

    def __init__(self, data: bytes) -> None:
        self.count = 0
        self._last = 0  # The number last looked up.
        self._data = data
        self._start = np.zeros(FIRST_CAPACITY, np.intp)
        self._spellings = np.zeros(FIRST_CAPACITY, np.uint8)
        self._spelling_start = np.zeros(FIRST_CAPACITY, np.intp)  # One more is in use than there are names.
        self._slots = np.full(4 * FIRST_CAPACITY, -1, np.int32)  # Pairs: a name's number, or -1, and its code.
        self._seed = int.from_bytes(os.urandom(8))

    def find(self, start: int, end: int) -> int:
        """The name's number, or -1. Files often list names in their first order, so the next one is tried first."""
        if self._last + 1 < self.count and self.is_at(self._last + 1, start, end):
            self._last += 1
            return self._last
        return self._found(self._slot(self._code(start, end), start, end))

    def add(self, start: int, end: int) -> int:
        """The name's number, which is the next free one if the name is new."""
        if self.count + 1 == len(self._start):
            self._grow()
        code = self._code(start, end)
        slot = self._slot(code, start, end)
        if self._slots[slot] < 0:
            self._slots[slot], self._slots[slot + 1] = self.count, code
            self._append(start, end)
        return self._found(slot)

    def is_at(self, index: int, start: int, end: int) -> bool:
        """Whether this span spells the name with this number."""
        first = self._spelling_start[index]
        if self._spelling_start[index + 1] - 1 - first != end - start:
            return False
        for k in range(end - start):
            if self._spellings[first + k] != self._data[start + k]:
                return False
        return True

    def names(self) -> list[str]:
        spellings = np.asarray(self._spellings)[: self._spelling_start[self.count]]
        return spellings.tobytes().decode().split("\n")[: self.count]

    def positions(self) -> NDArray[np.intp]:
        """Where each name first stands."""
        return np.asarray(self._start)[: self.count]

    def _found(self, slot: int) -> int:
        number: int = self._slots[slot]
        self._last = number
        return number

    def _code(self, start: int, end: int) -> int:
        """A hash code of 31 bits."""
        code = self._seed
        for position in range(start, end):
            code = ((code ^ self._data[position]) * HASH_PRIME) & HASH_MASK
        return (((code ^ (code >> 32)) * HASH_PRIME) & HASH_MASK) >> 33

    def _slot(self, code: int, start: int, end: int) -> int:
        """The slot that holds this name, or the empty one where it belongs."""
        mask = len(self._slots) - 2
        slot = code & mask
        while self._slots[slot] >= 0:
            if self._slots[slot + 1] == code and self.is_at(self._slots[slot], start, end):
                break
            slot = (slot + 2) & mask
        return slot

    def _append(self, start: int, end: int) -> None:
        first = self._spelling_start[self.count]
        while first + end - start >= len(self._spellings):
            self._spellings = _doubled(self._spellings)
        for k in range(end - start):
            self._spellings[first + k] = self._data[start + k]
        self._spellings[first + end - start] = ord("\n")
        self._start[self.count] = start
        self.count += 1
        self._spelling_start[self.count] = first + end - start + 1

    def _grow(self) -> None:
        self._start = _doubled(self._start)
        self._spelling_start = _doubled(self._spelling_start)
        old = self._slots
        self._slots = np.full(2 * len(old), -1, np.int32)
        for k in range(0, len(old), 2):
            if old[k] >= 0:
                slot = self._slot(old[k + 1], 0, 0)  # No name is empty, so this finds a free slot.
                self._slots[slot], self._slots[slot + 1] = old[k], old[k + 1]


class Ledger:
    """Entries, as `formalsimplex.io.parsing.entries` describes them, added one at a time."""

    def __init__(self) -> None:
        self.count = 0
        self.row = zero_ints(FIRST_CAPACITY)
        self.column = zero_ints(FIRST_CAPACITY)
        self.value = zero_reals(FIRST_CAPACITY)
        self.source = np.zeros(FIRST_CAPACITY, np.intp)

    def add(self, row: int, column: int, value: float, source: int) -> None:
        if self.count == len(self.row):
            self.row, self.column = _doubled(self.row), _doubled(self.column)
            self.value, self.source = _doubled(self.value), _doubled(self.source)
        self.row[self.count] = row
        self.column[self.count] = column
        self.value[self.count] = value
        self.source[self.count] = source
        self.count += 1

    def negate(self, first: int, end: int) -> None:
        for k in range(first, end):
            self.value[k] = -self.value[k]

    def entries(self) -> Entries:
        return Entries(
            np.asarray(self.row[: self.count]),
            np.asarray(self.column[: self.count]),
            np.asarray(self.value[: self.count]),
            np.asarray(self.source[: self.count]),
        )
