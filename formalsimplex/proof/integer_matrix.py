"""A matrix as it was written, with each column multiplied up to whole numbers of any length."""

from __future__ import annotations

from collections.abc import Callable
from math import lcm

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Ints

LIMB_BITS = 30  # A limb times a digit of 32 bits fits in 64.
LIMB_MASK = 2**LIMB_BITS - 1

Ratios = Callable[[list[int]], list[tuple[int, int]]]  # The numerators and denominators of these nonzeros.


class IntegerMatrix:
    """Nonzero k, without its sign, has the `limbs` from `first[k]` to before `last[k]`, the lowest first.

    A column is converted when it is first asked for, and then kept for later solves.
    """

    def __init__(self, matrix: Matrix, ratios: Ratios) -> None:
        self.matrix, self.ratios, self.start = matrix, ratios, matrix.start
        self.first, self.last = np.zeros((2, len(matrix.value)), np.int64)
        self.limbs, self.used = np.empty(0, np.int32), 0

    def convert(self, columns: Ints) -> None:
        """None of these columns may be empty."""
        new, positions = [], []
        for c in range(len(columns)):
            j = columns[c]
            if self.last[self.start[j]] == 0:
                new.append(j)
                positions += range(self.start[j], self.start[j + 1])
        ratios, at = self.ratios(positions) if new else [], 0
        for j in new:
            count = self.start[j + 1] - self.start[j]
            common = lcm(*{below for _, below in ratios[at : at + count]})
            for k in range(self.start[j], self.start[j + 1]):
                above, below = ratios[at]
                self.store(k, abs(above) * (common // below))
                at += 1

    def store(self, k: int, whole: int) -> None:
        self.first[k] = self.used
        while whole:
            if self.used == len(self.limbs):
                self.limbs = np.resize(self.limbs, 2 * self.used + 1024)
            self.limbs[self.used] = whole & LIMB_MASK
            self.used += 1
            whole >>= LIMB_BITS
        self.last[k] = self.used
