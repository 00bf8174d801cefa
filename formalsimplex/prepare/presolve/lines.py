"""A sparse matrix that can be edited by rows and by columns, and the range of a sum along either.

A *line* is a column or a row, numbered like its variable: columns 0..n-1, rows n..n+m-1. Each entry is stored in
both of its lines, and the two copies know each other's position, so an entry is deleted in constant time.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import sys
from math import inf

from formalsimplex.base.tolerances import PRESOLVE_CANCELLATION, PRESOLVE_ROUND_OFF, PRESOLVE_STRICT_MARGIN
from formalsimplex.base.workspace import grown
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, GivenInts, GivenReals, Reals
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_flags, zero_ints, zero_reals

LARGEST_FLOAT = sys.float_info.max


def difference(minuend: float, subtrahend: float) -> float:
    """`minuend - subtrahend`, but exactly zero where the two cancel up to round-off. The minuend may be infinite."""
    result = minuend - subtrahend
    return 0.0 if abs(result) < PRESOLVE_CANCELLATION * abs(subtrahend) else result


class MatrixLines:
    """A sparse matrix that is stored both by rows and by columns.

    Entry k of a line, for k in `start[line]:end[line]`, holds `value[k]` where it crosses the line `other[k]`. Its copy
    in that line is entry `counterpart[k]`.

    A removed line vanishes from the lines that cross it, but itself keeps the entries that it had at that moment. They
    are just what the postsolve of its removal needs, so nothing is copied for that.
    """

    def __init__(self, matrix: Matrix) -> None:
        rows, self.columns = matrix.shape
        self.count = self.columns + rows
        self.start, self.end, self.limit = zero_ints(self.count), zero_ints(self.count), zero_ints(self.count)
        self.removed = zero_flags(self.count)
        self.spread = zero_reals(self.count)  # Zero between uses.
        self.used = 2 * len(matrix.value)
        capacity = 2 * self.used
        self.other, self.counterpart = spare_ints(capacity), spare_ints(capacity)
        self.value = spare_reals(capacity)
        self._lay_out(matrix.start, matrix.row)
        self._fill(matrix.row, matrix.value)

    def _lay_out(self, start: GivenInts, row: GivenInts) -> None:
        for column in range(self.columns):
            self.start[column] = start[column]
            self.end[column] = self.limit[column] = start[column + 1]
        for k in range(len(row)):
            self.limit[self.columns + row[k]] += 1
        position = len(row)
        for line in range(self.columns, self.count):
            self.start[line] = self.end[line] = position
            position += self.limit[line]
            self.limit[line] = position

    def _fill(self, row: GivenInts, value: GivenReals) -> None:
        for column in range(self.columns):
            for k in range(self.start[column], self.end[column]):
                line = self.columns + row[k]
                self._link(column, k, line, self.end[line], value[k])
                self.end[line] += 1

    def length(self, line: int) -> int:
        return int(self.end[line] - self.start[line])

    def largest(self, line: int) -> float:
        largest = 0.0
        for k in range(self.start[line], self.end[line]):
            largest = max(largest, abs(self.value[k]))
        return largest

    def crossing_length(self, line: int) -> int:
        """The number of entries in all the lines that cross this one."""
        total = 0
        for k in range(self.start[line], self.end[line]):
            total += self.length(self.other[k])
        return total

    def ratio(self, line: int, rival: int) -> float:
        """The multiple that a line with entries is of its rival, or zero if it is none."""
        if self.length(rival) != self.length(line):
            return 0.0
        self.spread_out(rival, 1.0)
        first = self.start[line]
        ratio = self.value[first] / self.spread[self.other[first]] if self.spread[self.other[first]] else 0.0
        for k in range(first, self.end[line]):
            if difference(self.value[k], ratio * self.spread[self.other[k]]) != 0:
                ratio = 0.0
        self.spread_out(rival, 0.0)
        return ratio

    def remaining_sizes(self) -> tuple[int, int, int]:
        """Count the rows, the columns and the entries that are left."""
        rows, columns, entries = 0, 0, 0
        for line in range(self.columns):
            columns += 0 if self.removed[line] else 1
            entries += 0 if self.removed[line] else self.length(line)
        for line in range(self.columns, self.count):
            rows += 0 if self.removed[line] else 1
        return rows, columns, entries

    def remove(self, line: int) -> None:
        for k in range(self.start[line], self.end[line]):
            self._unlink(self.other[k], self.counterpart[k])
        self.removed[line] = True

    def delete(self, line: int, k: int) -> None:
        """Delete one entry. The last entry of each of its lines takes its position."""
        self._unlink(self.other[k], self.counterpart[k])
        self._unlink(line, k)

    def add_multiple(self, target: int, source: int, factor: float) -> None:
        """Add `factor` times the line `source` to the line `target`."""
        self.spread_out(source, factor)
        for k in range(self.end[target] - 1, self.start[target] - 1, -1):
            crossing = self.other[k]
            if self.spread[crossing] != 0:
                total = difference(self.value[k], -self.spread[crossing])
                self.spread[crossing] = 0.0
                self.value[k] = self.value[self.counterpart[k]] = total
                if total == 0:
                    self.delete(target, k)
        for k in range(self.start[source], self.end[source]):
            crossing = self.other[k]
            if self.spread[crossing] != 0:
                self._link(target, self._extend(target), crossing, self._extend(crossing), self.spread[crossing])
                self.spread[crossing] = 0.0

    def spread_out(self, line: int, factor: float) -> None:
        """Write a multiple of a line into `spread`. A factor of zero clears it again."""
        for k in range(self.start[line], self.end[line]):
            self.spread[self.other[k]] = factor * self.value[k]

    def _link(self, line: int, k: int, crossing: int, counterpart: int, value: float) -> None:
        self.other[k], self.counterpart[k], self.value[k] = crossing, counterpart, value
        self.other[counterpart], self.counterpart[counterpart], self.value[counterpart] = line, k, value

    def _unlink(self, line: int, k: int) -> None:
        self.end[line] -= 1
        if k != self.end[line]:
            self._move(self.end[line], k)

    def _move(self, source: int, target: int) -> None:
        self.other[target] = self.other[source]
        self.value[target] = self.value[source]
        self.counterpart[target] = self.counterpart[source]
        self.counterpart[self.counterpart[source]] = target

    def _extend(self, line: int) -> int:
        """A new last position in a line. A full line first moves to the end of the pool, with twice the room."""
        if self.end[line] == self.limit[line]:
            length = self.length(line)
            room = 2 * (length + 1)
            if self.used + room > len(self.value):
                self._enlarge(2 * (self.used + room))
            for offset in range(length):
                self._move(self.start[line] + offset, self.used + offset)
            self.start[line], self.end[line], self.limit[line] = self.used, self.used + length, self.used + room
            self.used += room
        self.end[line] += 1
        return int(self.end[line] - 1)

    def _enlarge(self, capacity: int) -> None:
        self.other, self.counterpart = grown(self.other, capacity), grown(self.counterpart, capacity)
        self.value = grown(self.value, capacity)


class Ranges:
    """The least and the most that the sum of `value * z[other]` along a line can be, for `low <= z <= high`.

    Infinite terms are counted and finite ones summed, so that any one term can be left out again. A range that
    was measured before a bound was tightened errs on the safe side, with or without that term.

    `room_up` is how far the sum may rise from its least, and `room_down` how far it may fall from its most. The line
    implies a bound only on a term whose own range is wider than that, which is a quick test.
    """

    def __init__(self, low: Reals, high: Reals) -> None:
        self.low, self.high = low, high
        self.least_sum, self.most_sum = spare_reals(len(low)), spare_reals(len(low))
        self.least_infinite, self.most_infinite = spare_ints(len(low)), spare_ints(len(low))
        self.widest, self.room_up, self.room_down = spare_reals(len(low)), spare_reals(len(low)), spare_reals(len(low))
        self.narrowed = zero_flags(len(low))

    def measure(self, lines: MatrixLines, line: int, low: float, high: float) -> None:
        """Find the range of a line's sum, and the room that the bounds `low` and `high` on it leave to its terms."""
        least_sum, most_sum, least_infinite, most_infinite, widest = 0.0, 0.0, 0, 0, 0.0
        for k in range(lines.start[line], lines.end[line]):
            at_low, at_high = lines.value[k] * self.low[lines.other[k]], lines.value[k] * self.high[lines.other[k]]
            least, most = min(at_low, at_high), max(at_low, at_high)
            least_sum += least if least > -inf else 0.0
            most_sum += most if most < inf else 0.0
            least_infinite += 0 if least > -inf else 1
            most_infinite += 0 if most < inf else 1
            widest = max(widest, most - least)
        self.least_sum[line], self.least_infinite[line] = least_sum, least_infinite
        self.most_sum[line], self.most_infinite[line], self.widest[line] = most_sum, most_infinite, widest
        self._find_room(line, low, high)

    def measure_rows(self, start: GivenInts, row: GivenInts, value: GivenReals) -> None:
        """Measure all the rows of a matrix that is stored only by columns. `widest` is left unset."""
        columns = len(start) - 1
        for line in range(columns, len(self.low)):
            self.least_sum[line] = self.most_sum[line] = self.least_infinite[line] = self.most_infinite[line] = 0
        for column in range(columns):
            low, high = self.low[column], self.high[column]
            for k in range(start[column], start[column + 1]):
                self._add_term(columns + row[k], value[k] * low, value[k] * high)
        for line in range(columns, len(self.low)):
            self._find_room(line, self.low[line], self.high[line])

    def _add_term(self, line: int, at_low: float, at_high: float) -> None:
        least, most = min(at_low, at_high), max(at_low, at_high)
        if least == -inf:
            self.least_infinite[line] += 1
        else:
            self.least_sum[line] += least
        if most == inf:
            self.most_infinite[line] += 1
        else:
            self.most_sum[line] += most

    def _find_room(self, line: int, low: float, high: float) -> None:
        self.room_up[line] = _room(high - self.least_sum[line], self.least_infinite[line])
        self.room_down[line] = _room(self.most_sum[line] - low, self.most_infinite[line])

    def can_imply(self, line: int) -> bool:
        """Whether a measured line implies a bound on any of its terms."""
        return bool(self.widest[line] > min(self.room_up[line], self.room_down[line]))

    def narrow(self, lines: MatrixLines, line: int, low: float, high: float) -> None:
        """Tighten the bounds on z by what a measured line implies, and flag in `narrowed` those that change."""
        room = min(self.room_up[line], self.room_down[line])
        for k in range(lines.start[line], lines.end[line]):
            other = lines.other[k]
            if abs(lines.value[k]) * (self.high[other] - self.low[other]) <= room:
                continue
            implied_low = self.implied_low(line, other, lines.value[k], low, high)
            implied_high = self.implied_high(line, other, lines.value[k], low, high)
            if self.low[other] < implied_low <= self.high[other]:
                self.low[other], self.narrowed[other] = implied_low, True
            if self.low[other] <= implied_high < self.high[other]:
                self.high[other], self.narrowed[other] = implied_high, True

    def crossing_narrowed(self, lines: MatrixLines) -> Flags:
        """Flag the lines that have a term whose bounds were narrowed."""
        flags = zero_flags(lines.count)
        for line in range(lines.count):
            if self.narrowed[line]:
                for k in range(lines.start[line], lines.end[line]):
                    flags[lines.other[k]] = True
        return flags

    def least(self, line: int) -> float:
        return -inf if self.least_infinite[line] else float(self.least_sum[line])

    def most(self, line: int) -> float:
        return inf if self.most_infinite[line] else float(self.most_sum[line])

    def implied_low(self, line: int, other: int, value: float, low: float, high: float) -> float:
        """The lower bound on `z[other]` that follows if the line's sum lies between `low` and `high`."""
        if value > 0:
            return (low - self._most_without(line, value * self.high[other])) / value
        return (high - self._least_without(line, value * self.high[other])) / value

    def implied_high(self, line: int, other: int, value: float, low: float, high: float) -> float:
        if value > 0:
            return (high - self._least_without(line, value * self.low[other])) / value
        return (low - self._most_without(line, value * self.low[other])) / value

    def _least_without(self, line: int, term: float) -> float:
        return -_sum_without(-self.least_sum[line], self.least_infinite[line], -term)

    def _most_without(self, line: int, term: float) -> float:
        return _sum_without(self.most_sum[line], self.most_infinite[line], term)


def _room(distance: float, infinite_terms: int) -> float:
    """The room for one term, rounded down. Beside an infinite term the others are unlimited, and so are two such."""
    if infinite_terms > 1 or distance == inf:
        return inf
    return LARGEST_FLOAT if infinite_terms else distance * (1 - PRESOLVE_STRICT_MARGIN)


def _sum_without(finite_sum: float, infinite_terms: int, term: float) -> float:
    """A sum less one of its terms. It is rounded up, since a large term has swallowed the others' last digits."""
    if term == inf:
        return finite_sum if infinite_terms == 1 else inf
    return inf if infinite_terms else finite_sum - term + PRESOLVE_ROUND_OFF * abs(term)
