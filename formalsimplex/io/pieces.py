"""Make the text of a large file from numbered pieces, with no step of Python for each line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.io.spelling import LONGEST_NUMERAL, copy_pieces, spell_numbers

Numbers: TypeAlias = NDArray[np.integer[Any]]

BLOCK = 1 << 14  # Lines.
MOST_BLANKS = 32
NOTHING, BLANK, LINE_FEED = 0, 1, MOST_BLANKS + 1  # Piece k is k blanks, up to MOST_BLANKS.


class Pieces:
    """A pool of short texts. Each method that adds some returns their numbers, which arrays can then arrange."""

    def __init__(self) -> None:
        self._pool, self._starts = np.zeros(0, np.int8), np.zeros(1, np.int64)
        self.words([*(" " * count for count in range(MOST_BLANKS + 1)), "\n"])

    def words(self, words: Sequence[str]) -> Numbers:
        """Add words, none of which may hold a zero byte."""
        text = np.frombuffer("\0".join([*words, ""]).encode(), np.int8)
        return self._added(text[text != 0], np.flatnonzero(text == 0) - np.arange(len(words)))

    def numerals(self, values: Reals) -> Numbers:
        """Add the shortest decimal of each value."""
        text, ends = np.empty(LONGEST_NUMERAL * len(values), np.int8), np.empty(len(values), np.int64)
        spell_numbers(np.ascontiguousarray(values, np.float64), text, ends)
        return self._added(text[: ends.max(initial=0)], ends)

    def widths(self, pieces: Numbers) -> NDArray[np.int64]:
        """The number of bytes in each piece."""
        return np.asarray(self._starts[1:][pieces] - self._starts[pieces])

    def padding(self, pieces: Numbers, width: int) -> Numbers:
        """The blanks that bring each piece to this width. Like any runs of blanks, they can be added up."""
        return np.maximum(width - self.widths(pieces), 0).astype(np.int32)

    def lines(self, *fields: Numbers | str, starts_line: NDArray[Any] | None = None) -> Iterator[str]:
        """Join the k-th pieces of all fields into item k. Yield many lines at a time, with no last line feed.

        A string stands in every item. Each item is a line, or else `starts_line` tells which start one.
        """
        count = next(len(field) for field in fields if not isinstance(field, str))
        is_start = np.ones(count, bool) if starts_line is None else starts_line != 0
        feeds = np.where(is_start, np.int32(LINE_FEED), np.int32(NOTHING))
        columns = [feeds, *(np.broadcast_to(self.words([f]), count) if isinstance(f, str) else f for f in fields)]
        firsts = np.flatnonzero(is_start)[::BLOCK].tolist()
        for first, end in zip(firsts, [*firsts[1:], count], strict=False):
            table = np.stack([column[first:end] for column in columns], axis=1, dtype=np.int32)
            yield copy_pieces(self._pool, self._starts, table.ravel()[1:])

    def _added(self, text: NDArray[np.int8], ends: NDArray[Any]) -> Numbers:
        first = len(self._starts) - 1
        self._starts, self._pool = np.append(self._starts, len(self._pool) + ends), np.append(self._pool, text)
        return np.arange(first, first + len(ends), dtype=np.int32)
