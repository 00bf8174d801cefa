"""A packed sparse vector: what every product with a tableau takes and gives."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.arrays import GivenReals, Reals
    from formalsimplex.base.kernels import compress, set_to_zero, sum_of_squares
    from formalsimplex.base.workspace import spare_ints, spare_reals

# Spare room lets a loop write entries first, a vector register at a time, and count them afterwards with no branch.
SPARE = 8
MEMORY = 0.9  # The weight of the past in a running mean.


class Vector:
    """Entry `index[k]` holds `value[k]`, for k below `count`, in no particular order."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.count = 0
        self.index = spare_ints(self.size + SPARE)
        self.value = spare_reals(self.size + SPARE)

    def clear(self) -> None:
        self.count = 0

    def append(self, position: int, value: float) -> None:
        self.index[self.count] = position
        self.value[self.count] = value
        self.count += 1

    def gather(self, full: Reals) -> None:
        """Become the entries of `full` that are not negligible, and leave `full` zero."""
        self.count = compress(full, self.size, NEGLIGIBLE, self.index, self.value)
        set_to_zero(full, len(full))

    def scatter(self, full: Reals, factor: float) -> None:
        """Add `factor` times this vector to `full`."""
        for k in range(self.count):
            full[self.index[k]] += factor * self.value[k]

    def erase_from(self, full: Reals) -> None:
        for k in range(self.count):
            full[self.index[k]] = 0.0

    def negate(self) -> None:
        for k in range(self.count):
            self.value[k] = -self.value[k]

    def at(self, position: int) -> float:
        for k in range(self.count):
            if self.index[k] == position:
                return float(self.value[k])
        return 0.0

    def squared_norm(self) -> float:
        return sum_of_squares(self.value, self.count)

    def mean_density(self, so_far: float) -> float:
        """Bring a running mean of the density, the share of nonzeros, up to date with this vector."""
        return MEMORY * so_far + (1.0 - MEMORY) * self.count / (self.size + 1.0)

    def toarray(self) -> Reals:
        full = np.zeros(self.size)
        self.scatter(full, 1.0)
        return full


def vector_of(full: GivenReals) -> Vector:
    vector = Vector(len(full))
    for position in range(len(full)):
        if full[position] != 0.0:
            vector.append(position, full[position])
    return vector
