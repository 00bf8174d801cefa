"""The array types that cross between Python and compiled code. arrays.pxd gives the same names their C types."""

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
