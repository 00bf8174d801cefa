"""Work arrays for compiled code. A `spare` one is not cleared, so the part that is never used costs nothing.

An engine has about a hundred arrays. Getting one from NumPy takes a microsecond, which for a small model adds up to
more than its pivots do. So small arrays are cut from a shared block, which is freed with the last of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints, Reals

BLOCK_BYTES = 1 << 16
LARGEST_CUT = 1 << 14  # Bytes.
CACHE_LINE = 64


class Blocks:
    """The block that is being cut, seen as each of the three types. Compiled, the GIL makes a cut atomic."""

    def __init__(self) -> None:
        self.used = BLOCK_BYTES + 1

    def cut(self, size: int) -> int:
        """Reserve `size` bytes that start on a cache line, and return their offset in the block."""
        if self.used + size > BLOCK_BYTES:
            block = aligned(np.empty, BLOCK_BYTES // 8)
            reals, ints, flags = block, block.view(np.int32), block.view(np.int8)
            self.reals, self.ints, self.flags, self.used = reals, ints, flags, 0
        first = self.used
        self.used += (size // CACHE_LINE + 1) * CACHE_LINE
        return first


_BLOCKS = Blocks()


def spare_reals(size: int) -> Reals:
    if 8 * size > LARGEST_CUT or not cython.compiled:
        return np.empty(size)
    first = _BLOCKS.cut(8 * size) // 8
    return _BLOCKS.reals[first : first + size]


def spare_ints(size: int) -> Ints:
    if 4 * size > LARGEST_CUT or not cython.compiled:
        return np.empty(size, np.int32)
    first = _BLOCKS.cut(4 * size) // 4
    return _BLOCKS.ints[first : first + size]


def zero_reals(size: int) -> Reals:
    if 8 * size > LARGEST_CUT:
        return np.zeros(size)
    array = spare_reals(size)
    array[:] = 0.0
    return array


def zero_ints(size: int) -> Ints:
    if 4 * size > LARGEST_CUT:
        return np.zeros(size, np.int32)
    array = spare_ints(size)
    array[:] = 0
    return array


def zero_flags(size: int) -> Flags:
    if size > LARGEST_CUT or not cython.compiled:
        return np.zeros(size, np.int8)
    first = _BLOCKS.cut(size)
    array = _BLOCKS.flags[first : first + size]
    array[:] = 0
    return array


def filled_reals(size: int, value: float) -> Reals:
    array = spare_reals(size)
    array[:] = value
    return array


def aligned(allocate: Callable[[int], Reals], size: int) -> Reals:
    """An array from `np.zeros` or `np.empty` that starts on a cache line."""
    spare = allocate(size + 8)
    skip = -spare.__array_interface__["data"][0] // spare.itemsize % 8
    return spare[skip : skip + size]


def grown(array: NDArray[Any], size: int) -> NDArray[Any]:
    """A copy with spare room at its end."""
    old = np.asarray(array)
    new: NDArray[Any] = np.empty(size, old.dtype)
    new[: len(old)] = old
    return new
