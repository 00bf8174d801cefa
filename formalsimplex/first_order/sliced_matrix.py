"""A part of a sparse matrix, stored for quick products in single precision."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np
from numpy.typing import NDArray

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import GivenInts, GivenReals, Ints, Reals

    LANES = 4  # The .pxd makes it a C constant.

LONGEST_SORTED = 2**16 - 1  # NumPy sorts keys of 16 bits in linear time.


class SlicedMatrix:
    """The given columns and rows of a matrix, numbered anew. `sums` has each column's sum of entries without signs.

    The columns are sorted by length, and cut into slices of four. A slice is interleaved, and padded with zeros to its
    longest column. So four sums grow side by side, and the processor can foresee where each loop ends.
    """

    def __init__(self, matrix: Matrix, columns: NDArray[np.intp], rows: NDArray[np.intp]) -> None:
        self.columns, self.slices = len(columns), (len(columns) + LANES - 1) // LANES
        kept, place = columns.astype(np.int32), np.full(matrix.shape[0], -1, np.int32)
        place[rows] = np.arange(len(rows))
        lengths, self.sums = np.zeros(LANES * self.slices, np.int32), np.zeros(len(columns))
        self._count(matrix.start, matrix.row, matrix.value, kept, place, lengths)
        order = np.argsort(np.minimum(lengths, LONGEST_SORTED).astype(np.uint16), kind="stable")
        widths = np.maximum.reduce([lengths[order[lane::LANES]] for lane in range(LANES)])
        self.order, self.start = order.astype(np.int32), np.concatenate(([0], LANES * widths.cumsum(dtype=np.int64)))
        self.entries = self.start[self.slices]
        self.row, self.value = np.zeros(self.entries, np.int32), np.zeros(self.entries, np.float32)
        self._fill(matrix.start, matrix.row, matrix.value, kept, place)
        self.product = np.zeros(LANES * self.slices)

    def _count(self, start: GivenInts, row: GivenInts, value: GivenReals, kept: Ints, place: Ints, out: Ints) -> None:
        for j in range(self.columns):
            length, total = 0, 0.0
            for k in range(start[kept[j]], start[kept[j] + 1]):
                is_kept = place[row[k]] >= 0
                length, total = length + is_kept, total + is_kept * abs(value[k])
            out[j], self.sums[j] = length, total

    def _fill(self, start: GivenInts, row: GivenInts, value: GivenReals, kept: Ints, place: Ints) -> None:
        for rank in range(LANES * self.slices):
            j, at = self.order[rank], self.start[rank // LANES] + rank % LANES
            if j < self.columns:
                for k in range(start[kept[j]], start[kept[j] + 1]):
                    if place[row[k]] >= 0:
                        self.row[at], self.value[at] = place[row[k]], value[k]
                        at += LANES

    def multiply(self, vector: Reals) -> None:
        """`product = A' vector`, followed by up to three zeros."""
        for s in range(self.slices):
            a = b = c = d = 0.0
            k = self.start[s]
            while k < self.start[s + 1]:
                a += self.value[k] * vector[self.row[k]]
                b += self.value[k + 1] * vector[self.row[k + 1]]
                c += self.value[k + 2] * vector[self.row[k + 2]]
                d += self.value[k + 3] * vector[self.row[k + 3]]
                k += LANES
            self.product[self.order[LANES * s]], self.product[self.order[LANES * s + 1]] = a, b
            self.product[self.order[LANES * s + 2]], self.product[self.order[LANES * s + 3]] = c, d
