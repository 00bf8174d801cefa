"""Plain passes over an array, for the paths that every solve takes.

NumPy would do each in one to three calls. But a call costs microseconds, and a whole re-solve should take a hundred.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, GivenInts, GivenLongs, GivenReals, Ints, Reals
    from formalsimplex.base.basis_status import is_nonbasic


def extremes(values: GivenReals) -> tuple[float, float]:
    """The least and the largest. With a NaN among them, both are NaN."""
    least, largest = inf, -inf
    for k in range(len(values)):
        if values[k] != values[k]:
            return values[k], values[k]
        least, largest = min(least, values[k]), max(largest, values[k])
    return least, largest


def is_anywhere_above(first: GivenReals, second: GivenReals) -> bool:
    count = 0
    for k in range(min(len(first), len(second))):
        count += 1 if first[k] > second[k] else 0
    return count > 0


def positions_among(ascending: GivenLongs, wanted: GivenLongs, offset: int = 0) -> Ints:
    """The position of each wanted number in `ascending`, plus `offset`, or -1 where it is absent.

    The numbers in `ascending` must be distinct, and not negative.
    """
    positions = np.empty(len(wanted), np.int32)
    out = positions
    for k in range(len(wanted)):
        high = max(min(wanted[k] + 1, len(ascending)), 0)
        low = high - 1 if high > 0 and ascending[high - 1] <= wanted[k] else 0
        while high - low > 1:
            middle = (low + high) // 2
            if ascending[middle] <= wanted[k]:
                low = middle
            else:
                high = middle
        out[k] = low + offset if low < high and ascending[low] == wanted[k] else -1
    return positions


def basic_first(statuses: Flags) -> tuple[Ints, int]:
    """The basic variables in order and then the others, and how many are basic."""
    header = np.empty(len(statuses) + 1, np.int32)
    out, count = header, 0
    for v in range(len(statuses)):
        out[count] = v
        count += 1 - is_nonbasic(statuses[v])
    basic = count
    for v in range(len(statuses)):
        out[count] = v
        count += is_nonbasic(statuses[v])
    return header[:count], basic


def clear_basic(values: Reals, statuses: Flags) -> None:
    for v in range(min(len(values), len(statuses))):
        values[v] = values[v] if is_nonbasic(statuses[v]) else 0.0


def by_rows(rows: int, start: GivenInts, row: GivenInts, value: GivenReals) -> tuple[Ints, Ints, Reals]:
    """Turn the three arrays of a matrix that is stored by columns into those of its transpose."""
    arrays = np.zeros(rows + 2, np.int32), np.empty(len(row), np.int32), np.empty(len(row))
    next_of, column, entry = arrays
    for k in range(len(row)):
        next_of[row[k] + 2] += 1
    for i in range(rows):
        next_of[i + 2] += next_of[i + 1]
    for j in range(len(start) - 1):
        for k in range(start[j], start[j + 1]):
            at = next_of[row[k] + 1]
            column[at], entry[at], next_of[row[k] + 1] = j, value[k], at + 1
    return arrays[0][: rows + 1], arrays[1], arrays[2]
