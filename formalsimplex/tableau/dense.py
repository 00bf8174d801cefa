"""The whole tableau in memory, for small models and for dense ones.

A pivot on `p = T[r, s]` clears row r and column s and subtracts `u v'`, where u is the column with `u_r = -1` and v
is the row over p with `v_s = 1 / p`. Doing that at once would stream the whole table through the cache for two
operations an entry. So the products wait, `T = table - sum of u_k v_k'`, and a block of them is applied in one pass.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.tolerances import SINGULAR
from formalsimplex.base.workspace import aligned

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.kernels import add_lines, dot_lines, subtract_products
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.tableau.base import WorkingTableau

LANES = 8  # Lines are padded to whole vector registers, which are also whole cache lines.
BLOCK = 16  # Pivots that wait, a multiple of 4. More would save passes over the table, and slow every product.
MIN_LIFE = 100  # Computing the table anew costs up to min(m, n) pivots, so it comes after thrice that, or this many.
SPARSE_DOT = 8  # A vector with a nonzero in fewer than one of this many places is multiplied entry by entry.
SMALL = 2048  # A work array of up to this many entries starts on a cache line anyway.


def _aligned_reals(size: int) -> Reals:
    if size <= SMALL:
        return zero_reals(size)
    return aligned(np.zeros, size)


class DenseTableau(WorkingTableau):
    """A tableau that is stored whole. `table` is by columns, since the formal side's edge weights combine columns."""

    def __init__(self, matrix: AllColumns, row_variables: Ints, column_variables: Ints) -> None:
        self.matrix, self.row_variables, self.column_variables = matrix, row_variables, column_variables
        self.height = (len(row_variables) // LANES + 1) * LANES
        self.width = (len(column_variables) // LANES + 1) * LANES
        self.table = _aligned_reals(self.height * self.width)
        self.waiting_columns = _aligned_reals(BLOCK * self.height)
        self.waiting_rows = _aligned_reals(BLOCK * self.width)
        self.last_column, self.tall = _aligned_reals(self.height), _aligned_reals(self.height)
        self.last_row, self.wide = _aligned_reals(self.width), _aligned_reals(self.width)
        self.factors, self.in_order = zero_reals(BLOCK), zero_ints(BLOCK)
        for k in range(BLOCK):
            self.in_order[k] = k
        self.position = zero_ints(self.matrix.rows + self.matrix.columns)  # Of each variable, before `refactorise`.
        self.waiting = self.age = self.work = 0
        self.life = max(MIN_LIFE, 3 * min(self.height, self.width))

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.load_column(s)
        for i in range(self.height):
            self.tall[i] = sign * self.last_column[i]
        out.gather(self.tall)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.load_row(r)
        for j in range(self.width):
            self.wide[j] = sign * self.last_row[j]
        out.gather(self.wide)

    def load_column(self, s: int) -> None:
        for i in range(self.height):
            self.last_column[i] = self.table[s * self.height + i]
        for k in range(self.waiting):
            self.factors[k] = -self.waiting_rows[k * self.width + s]
        add_lines(self.last_column, self.waiting_columns, self.in_order, self.factors, self.waiting)

    def load_row(self, r: int) -> None:
        for j in range(self.width):
            self.last_row[j] = self.table[j * self.height + r]
        for k in range(self.waiting):
            self.factors[k] = -self.waiting_columns[k * self.height + r]
        add_lines(self.last_row, self.waiting_rows, self.in_order, self.factors, self.waiting)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.multiply(x)
        out.gather(self.tall)
        if sign < 0:
            out.negate()

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.multiply_transposed(y)
        out.gather(self.wide)
        if sign < 0:
            out.negate()

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.multiply(x)
        _take(self.tall, sign, wanted, out)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.multiply_transposed(y)
        _take(self.wide, sign, wanted, out)

    def multiply(self, x: Vector) -> None:
        """`tall = T x`. Between calls, `tall` and `wide` are zero."""
        add_lines(self.tall, self.table, x.index, x.value, x.count)
        if SPARSE_DOT * x.count < self.width:
            self.dot_waiting_rows(x)
        else:
            x.scatter(self.wide, -1.0)
            dot_lines(self.factors, self.waiting_rows, self.wide, self.waiting)
            x.erase_from(self.wide)
        add_lines(self.tall, self.waiting_columns, self.in_order, self.factors, self.waiting)

    def dot_waiting_rows(self, x: Vector) -> None:
        for k in range(self.waiting):
            total = 0.0
            for at in range(x.count):
                total -= x.value[at] * self.waiting_rows[k * self.width + x.index[at]]
            self.factors[k] = total

    def multiply_transposed(self, y: Vector) -> None:
        """`wide = T' y`."""
        y.scatter(self.tall, 1.0)
        dot_lines(self.wide, self.table, self.tall, self.width)
        dot_lines(self.factors, self.waiting_columns, self.tall, self.waiting)
        for k in range(self.waiting):
            self.factors[k] = -self.factors[k]
        add_lines(self.wide, self.waiting_rows, self.in_order, self.factors, self.waiting)
        y.erase_from(self.tall)

    def pivot(self, r: int, s: int, element: float) -> None:
        self.clear_cross(r, s)
        u, v, inverse = self.waiting * self.height, self.waiting * self.width, 1.0 / element
        for i in range(self.height):
            self.waiting_columns[u + i] = self.last_column[i]
        for j in range(self.width):
            self.waiting_rows[v + j] = self.last_row[j] * inverse
        self.waiting_columns[u + r] = -1.0
        self.waiting_rows[v + s] = inverse
        self.exchange(r, s)
        self.age += 1
        self.work += self.height * self.width // 8 + BLOCK * (self.height + self.width) // 2
        self.waiting += 1
        if self.waiting == BLOCK:
            subtract_products(self.table, self.width, self.height, self.waiting_columns, self.waiting_rows, BLOCK)
            self.waiting = 0

    def clear_cross(self, r: int, s: int) -> None:
        for i in range(self.height):
            self.table[s * self.height + i] = 0.0
        for j in range(self.width):
            self.table[j * self.height + r] = 0.0
        for k in range(self.waiting):
            self.waiting_columns[k * self.height + r] = 0.0
            self.waiting_rows[k * self.width + s] = 0.0

    def is_refactorisation_due(self) -> bool:
        return self.age >= self.life

    def prefer_accuracy(self) -> None:
        self.life = MIN_LIFE

    def refactorise(self) -> int:
        """Gauss-Jordan elimination with partial pivoting, from the tableau of the logical basis."""
        rows, columns = self.matrix.rows, self.matrix.columns
        for i in range(rows):
            self.position[self.row_variables[i]] = i
        for j in range(columns):
            self.position[self.column_variables[j]] = rows + j
        self.load_logical_basis()
        dependent = 0
        for s in range(columns):
            if self.position[s] < rows and not self.bring_in(s):
                dependent += 1
        if not dependent:
            self.rearrange()
        self.age = 0
        return dependent

    def load_logical_basis(self) -> None:
        self.table[:] = 0.0
        self.waiting = 0
        for j in range(self.matrix.columns):
            self.column_variables[j] = j
            for k in range(self.matrix.start[j], self.matrix.start[j + 1]):
                self.table[j * self.height + self.matrix.row[k]] = -self.matrix.value[k]
        for i in range(self.matrix.rows):
            self.row_variables[i] = self.matrix.columns + i

    def bring_in(self, s: int) -> bool:
        """Pivot column s in for a logical that is to be nonbasic, if any has an entry there."""
        self.load_column(s)
        r, largest = -1, SINGULAR
        for i in range(self.matrix.rows):
            if self.position[self.row_variables[i]] >= self.matrix.rows and abs(self.last_column[i]) > largest:
                r, largest = i, abs(self.last_column[i])
        if r >= 0:
            self.load_row(r)
            self.pivot(r, s, self.last_column[r])
        return r >= 0

    def rearrange(self) -> None:
        """Give each variable back the row or column that it had, where its edge weight is."""
        rows = self.matrix.rows
        for s in range(self.matrix.columns):
            self.load_column(s)
            for i in range(rows):
                self.table[s * self.height + self.position[self.row_variables[i]]] = self.last_column[i]
        self.waiting = 0
        for s in range(self.matrix.columns):
            while self.position[self.column_variables[s]] != rows + s:
                self.swap_columns(s, self.position[self.column_variables[s]] - rows)
        for variable in range(len(self.position)):
            if self.position[variable] < rows:
                self.row_variables[self.position[variable]] = variable

    def swap_columns(self, s: int, other: int) -> None:
        self.column_variables[s], self.column_variables[other] = self.column_variables[other], self.column_variables[s]
        for i in range(self.height):
            here, there = s * self.height + i, other * self.height + i
            self.table[here], self.table[there] = self.table[there], self.table[here]


def _take(full: Reals, sign: float, wanted: Vector, out: Reals) -> None:
    for k in range(wanted.count):
        out[k] = sign * full[wanted.index[k]]
    full[:] = 0.0
