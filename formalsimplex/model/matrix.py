"""A sparse matrix stored by columns."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from formalsimplex.base.arrays import Ints, Reals, given_reals
from formalsimplex.base.given_numbers import WHOLE_IN_FLOATS, ExactEntries, floats_and_fractions
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.scans import by_rows

if TYPE_CHECKING:
    from scipy import sparse
else:
    sparse = lazy_module("scipy.sparse")


class Matrix(NamedTuple):
    """A sparse matrix stored by columns.

    Column j holds `value[start[j]:start[j + 1]]` in the rows `row[start[j]:start[j + 1]]`.

    No entry is zero and no place is given twice. In a Model the rows of each column also ascend.
    """

    shape: tuple[int, int]
    start: Ints
    row: Ints
    value: Reals

    @classmethod
    def from_entries(cls, shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> Matrix:
        """Build a matrix from entries in any order. Those in one place add up, and zeros are dropped."""
        height = max(shape[0], 1)
        place = np.asarray(columns, np.int64) * height + np.asarray(rows, np.int64)
        value = given_reals(values)
        if (place[1:] <= place[:-1]).any():
            order = np.argsort(place, kind="stable")
            place, value = place[order], value[order]
            first = np.flatnonzero(np.diff(place, prepend=-1))
            place, value = place[first], np.add.reduceat(value, first)
        place, value = place[value != 0], value[value != 0]
        start = np.searchsorted(place, np.arange(shape[1] + 1) * height)
        return cls(shape, start.astype(np.int32), (place % height).astype(np.int32), value)

    @classmethod
    def from_array(cls, array: Any) -> Matrix:
        """Build a matrix from anything that NumPy reads as a table, or from a SciPy sparse matrix."""
        return matrix_and_fractions(array)[0]

    def entry_columns(self) -> Ints:
        """The column of each entry, as `row` gives its row."""
        return np.repeat(np.arange(self.shape[1], dtype=np.int32), np.diff(self.start))

    def times(self, x: Reals) -> Reals:
        return np.asarray(np.bincount(self.row, self.value * x.repeat(np.diff(self.start)), self.shape[0]), np.float64)

    def with_columns(self, kept: NDArray[np.intp]) -> Matrix:
        lengths = self.start[kept + 1] - self.start[kept]
        start = np.concatenate(([0], lengths.cumsum())).astype(np.int32)
        entries = np.arange(start[-1]) + np.repeat(self.start[kept] - start[:-1], lengths)
        return Matrix((self.shape[0], len(kept)), start, self.row[entries], self.value[entries])

    def transposed(self) -> Matrix:
        return Matrix(self.shape[::-1], *by_rows(self.shape[0], self.start, self.row, self.value))

    def toarray(self) -> NDArray[np.float64]:
        table = np.zeros(self.shape)
        table[self.row, self.entry_columns()] = self.value
        return table

    def to_scipy(self) -> Any:
        """A copy as SciPy's `csc_array`. SciPy must be installed."""
        return sparse.csc_array((self.value, self.row, self.start), self.shape, copy=True)


def matrix_and_fractions(array: Any) -> tuple[Matrix, ExactEntries]:
    """Convert a table or a SciPy sparse matrix. Also return the exact values that its floats miss, by position."""
    if hasattr(array, "tocoo") and len(array.shape) == 2:
        entries = array.tocoo()
        if entries.data.dtype.kind in "iu" and np.abs(entries.data, dtype=float).sum() >= WHOLE_IN_FLOATS:
            return _with_whole_sums(entries)
        return Matrix.from_entries(entries.shape, entries.row, entries.col, entries.data), {}
    table, exact = floats_and_fractions(array)
    if table.ndim != 2:
        raise ValueError(f"it must have two dimensions, not {table.ndim}")
    columns, rows = np.nonzero(table.T)
    matrix = Matrix.from_entries((table.shape[0], table.shape[1]), rows, columns, table[rows, columns])
    places = (rows * table.shape[1] + columns).tolist() if exact else []
    return matrix, {k: exact[place] for k, place in enumerate(places) if place in exact}


def _with_whole_sums(entries: Any) -> tuple[Matrix, ExactEntries]:
    """`matrix_and_fractions` for a sparse matrix of large integers: duplicates are added before rounding."""
    sums: Counter[tuple[int, int]] = Counter()
    for column, row, value in zip(entries.col.tolist(), entries.row.tolist(), entries.data.tolist(), strict=True):
        sums[column, row] += value
    places = sorted(place for place, total in sums.items() if total)
    values, exact = floats_and_fractions([sums[place] for place in places])
    columns, rows = np.reshape(places, (-1, 2)).T
    return Matrix.from_entries(entries.shape, rows, columns, values), exact
