"""A packed sparse vector: the currency of every product with a tableau."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from formalsimplex.arrays import ints, reals
from formalsimplex.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.arrays import Reals


class Vector:
    """Entry `index[k]` holds `value[k]`, for k below `count`, in no particular order."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.count = 0
        # One spare place lets a loop write first and decide afterwards whether to count the entry, with no branch.
        self.index = ints(size + 1)
        self.value = reals(size + 1)

    def clear(self) -> None:
        self.count = 0

    def append(self, position: int, value: float) -> None:
        self.index[self.count] = position
        self.value[self.count] = value
        self.count += 1

    def gather(self, full: Reals) -> None:
        """Become the entries of `full` that are not negligible, and leave `full` zero."""
        count, negligible = 0, NEGLIGIBLE
        for position in range(self.size):
            value = full[position]
            full[position] = 0.0
            self.index[count] = position
            self.value[count] = value
            count += 0 if abs(value) <= negligible else 1
        self.count = count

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
        total = 0.0
        for k in range(self.count):
            total += self.value[k] * self.value[k]
        return total

    def toarray(self) -> Reals:
        full = reals(self.size)
        self.scatter(full, 1.0)
        return full


def vector_of(full: Reals) -> Vector:
    vector = Vector(len(full))
    for position in range(len(full)):
        if full[position] != 0.0:
            vector.append(position, full[position])
    return vector
