"""The array types that cross between Python and compiled code. arrays.pxd gives the same names their C types."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Reals: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.int8]
Words: TypeAlias = NDArray[np.uint64]
# Arrays that are only read, and so may be a model's own.
GivenReals: TypeAlias = Reals
GivenInts: TypeAlias = Ints
GivenLongs: TypeAlias = Longs


def reals(size: int) -> Reals:
    return np.zeros(size)


def ints(size: int) -> Ints:
    return np.zeros(size, np.int32)


def flags(size: int) -> Flags:
    return np.zeros(size, np.int8)


def spare_reals(size: int) -> Reals:
    """Room that is written before it is read. It is not cleared, so what is never used costs no time or memory."""
    return np.empty(size)


def spare_ints(size: int) -> Ints:
    return np.empty(size, np.int32)


def aligned(allocate: Callable[[int], Reals], size: int) -> Reals:
    """An array from `np.zeros` or `np.empty` that starts on a cache line."""
    spare = allocate(size + 8)
    skip = -spare.__array_interface__["data"][0] // spare.itemsize % 8
    return spare[skip : skip + size]


def given_reals(given: Any) -> Reals:
    """A user's numbers, not always copied. NumPy alone would drop imaginary parts, and use values under a mask."""
    if type(given) is not np.ndarray and isinstance(given, np.ndarray) and np.ma.is_masked(given):
        raise ValueError("some entries are masked")
    array = np.asarray(given)
    if array.dtype.kind == "c":
        raise ValueError("they must be real, not complex")
    try:
        return np.asarray(array, np.float64)
    except OverflowError as error:
        raise ValueError(str(error)) from None


def grown(array: NDArray[Any], size: int) -> NDArray[Any]:
    """A copy with spare room at its end."""
    old = np.asarray(array)
    new: NDArray[Any] = np.empty(size, old.dtype)
    new[: len(old)] = old
    return new
