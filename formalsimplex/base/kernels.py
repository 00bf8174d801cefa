"""The NumPy versions of the C loops in kernels.h, used when the package runs interpreted.

`marks` is a set of small integers, one bit each. A `table` is a flat array of lines of equal `length`.
"""

import numpy as np

from formalsimplex.base.arrays import Ints, Reals, Words


def words_for_marks(size: int) -> int:
    """For members up to `size`. The C loops keep a word more for each 64, to pass over empty ones."""
    return (size >> 6) + (size >> 12) + 2


def mark(marks: Words, at: int) -> None:
    marks[at >> 6] |= np.uint64(1 << int(at & 63))


def next_marked(marks: Words, start: int, size: int) -> int:
    """The least member from `start` on, or `size`."""
    word = int(start) >> 6
    bits = int(marks[word]) & (-1 << int(start & 63))
    while not bits:
        word += 1
        if word > size >> 6:
            return size
        bits = int(marks[word])
    return (word << 6) + (bits & -bits).bit_length() - 1


def take_last_marked(marks: Words, start: int) -> int:
    """Remove and return the greatest member, which is at most `start`; -1 if there is none."""
    word = int(start) >> 6
    while not marks[word]:
        word -= 1
        if word < 0:
            return -1
    bit = int(marks[word]).bit_length() - 1
    marks[word] ^= np.uint64(1 << bit)
    return (word << 6) + bit


def compress(full: Reals, size: int, least: float, index: Ints, value: Reals) -> int:
    """Pack those of the first `size` entries whose magnitude is above `least`, which no NaN is. Return their count."""
    kept = np.flatnonzero(np.abs(full[:size]) > least)
    index[: len(kept)], value[: len(kept)] = kept, full[kept]
    return len(kept)


def compress_scaled(
    label: Ints, full: Reals, scale: Reals, size: int, least: float, index: Ints, value: Reals, count: int
) -> int:
    """The same for `full * scale`, under these labels, after the `count` entries that are there.

    Return the new count.
    """
    last = count + compress(full[:size] * scale[:size], size, least, index[count:], value[count:])
    index[count:last] = label[index[count:last]]
    return last


def count_marked(marks: Words, last: int) -> int:
    """All the members, of which none is above `last`."""
    return sum(int(word).bit_count() for word in marks[: (int(last) >> 6) + 1])


def subtract_entries(x: Reals, target: Ints, source: Ints, entry: Reals, count: int) -> None:
    for k in range(count):
        x[target[k]] -= entry[k] * x[source[k]]


def subtract_entries_backward(x: Reals, target: Ints, source: Ints, entry: Reals, count: int) -> None:
    for k in range(count - 1, -1, -1):
        x[target[k]] -= entry[k] * x[source[k]]


def subtract_line(x: Reals, target: Ints, entry: Reals, first: int, last: int, factor: float) -> None:
    """No target may come twice."""
    x[target[first:last]] -= factor * entry[first:last]


def prefetch_entry(index: Ints, value: Reals, k: int) -> None:
    """Compiled, this starts to bring entry k into the cache."""


def set_to_zero(full: Reals, size: int) -> None:
    full[:size] = 0.0


def sum_of_squares(value: Reals, count: int) -> float:
    return float(value[:count] @ value[:count])


def merits(out: Reals, value: Reals, low: Reals, high: Reals, weight: Reals, tolerance: float) -> float:
    """How far each value lies outside its interval, if beyond `tolerance`, squared over its weight; and the most."""
    gain = np.maximum(low - value, value - high)
    out[:] = np.where(gain > tolerance, gain, 0.0) ** 2 / weight
    return float(out.max(initial=0.0))


def add_multiple(table: Reals, target: int, source: int, factor: float, length: int) -> None:
    table[target : target + length] += factor * table[source : source + length]


def add_lines(out: Reals, table: Reals, line: Ints, factor: Reals, count: int) -> None:
    out += factor[:count] @ table.reshape(-1, len(out))[line[:count]]


def dot_lines(out: Reals, table: Reals, vector: Reals, count: int) -> None:
    out[:count] = table.reshape(-1, len(vector))[:count] @ vector


def subtract_products(table: Reals, count: int, length: int, along: Reals, across: Reals, terms: int) -> None:
    """Line j loses `across[k][j] * along[k]` for each k below `terms`."""
    table -= (across.reshape(-1, count)[:terms].T @ along.reshape(-1, length)[:terms]).ravel()
