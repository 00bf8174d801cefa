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
    from formalsimplex.base.workspace import spare_ints

LIMB_BITS = 30  # A limb times a digit of 32 bits fits in 64.
LIMB_MASK = 2**LIMB_BITS - 1

Ratios = Callable[["Ints"], list[tuple[int, int]]]  # The numerators and denominators of these nonzeros.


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
        new, at = [], 0
        for c in range(len(columns)):
            if self.last[self.start[columns[c] + 1] - 1] == 0:  # The last entry is stored last.
                new.append(columns[c])
                at += self.start[columns[c] + 1] - self.start[columns[c]]
        if not new:
            return
        positions, at = spare_ints(at), 0
        for j in new:
            for k in range(self.start[j], self.start[j + 1]):
                positions[at] = k
                at += 1
        ratios, at = self.ratios(np.asarray(positions)), 0
        for j in new:
            common = 1
            for k in range(at, at + self.start[j + 1] - self.start[j]):
                common = lcm(common, ratios[k][1]) if common % ratios[k][1] else common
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
