"""The array types that cross between Python and compiled code. arrays.pxd gives the same names their C types."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Reals: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.int8]
Words: TypeAlias = NDArray[np.uint64]


def reals(size: int) -> Reals:
    return np.zeros(size)


def ints(size: int) -> Ints:
    return np.zeros(size, np.int32)


def flags(size: int) -> Flags:
    return np.zeros(size, np.int8)
