"""What a tableau can do, and the formal tableau as a view of one.

For `[A, -I] z = 0` split into basic and nonbasic parts `B z_B + N z_N = 0`, the tableau is `T = inverse(B) N`, so
`z_B = -T z_N`. Row i belongs to the variable `row_variables[i]` and column j to `column_variables[j]`. A pivot
exchanges the two in place. Every product takes a `sign`, which is all that the formal view needs to cost nothing.

In the words of the revised simplex method, `column` and `times` are an FTRAN, and `row` and `transposed_times` are a
BTRAN followed by PRICE. On the formal tableau it is the other way about.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints, Reals
    from formalsimplex.linalg.vector import Vector, vector_of


class WorkingTableau:
    """The interface that the loops and the pivot rules see. Compiled, its first part runs without the GIL."""

    def __init__(self, row_variables: Ints, column_variables: Ints) -> None:
        self.row_variables = row_variables
        self.column_variables = column_variables
        self.work = 0

    def column(self, s: int, sign: float, out: Vector) -> None:
        """`out = sign T e_s`. The tableau keeps what a pivot in this column will need."""

    def row(self, r: int, sign: float, out: Vector) -> None:
        """`out = sign T' e_r`. The tableau keeps what a pivot in this row will need."""

    def element_by_row(self, r: int, s: int, spare: Vector) -> float:
        """Return `T[r, s]` as row r gives it, after `column(s)`. This serves a pivot in place of `row`, for less."""
        self.row(r, 1.0, spare)
        return spare.at(s)

    def element_by_column(self, r: int, s: int, spare: Vector) -> float:
        """Return `T[r, s]` as column s gives it, after `row(r)`. This serves a pivot in place of `column`, for less."""
        self.column(s, 1.0, spare)
        return spare.at(r)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        """`out = sign T x`."""

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        """`out = sign T' y`."""

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """`out[k] = (sign T x)[wanted.index[k]]`."""

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """`out[k] = (sign T' y)[wanted.index[k]]`."""

    def pivot(self, r: int, s: int, element: float) -> None:
        """Pivot on `element = T[r, s]`, where r and s are the row and the column that were last asked for."""

    def take_work(self) -> int:
        """The work that was done since the last call, as budget.py counts it."""
        work, self.work = self.work, 0
        return work

    def is_refactorisation_due(self) -> bool:
        """Whether the pivots since the last refactorisation have cost enough speed or accuracy to call for another."""
        return False

    def refactorise(self) -> int:
        """Compute the tableau anew from the model. Return how many dependent basic columns gave way to logicals."""
        return 0

    def prefer_accuracy(self) -> None:
        """From the next refactorisation on, put accuracy before speed."""

    def use_only_columns(self, is_active: Flags) -> bool:
        """Let `row` leave out the unmarked variables, none of which may enter. Return False if that saves nothing."""
        return False

    def use_all_columns(self) -> None:
        """End what `use_only_columns` began."""

    def has_inverse_rows(self) -> bool:
        """Whether `inverse_row_products` works."""
        return False

    def inverse_row_products(self, wanted: Vector, out: Reals) -> float:
        """Return `rho' rho`, and put in `out` the product of rho with each wanted row of the basis inverse.

        rho is the row of the basis inverse from the last BTRAN for a pivot.
        """
        return 0.0

    def exchange(self, r: int, s: int) -> None:
        self.row_variables[r], self.column_variables[s] = self.column_variables[s], self.row_variables[r]

    # ---- For Python callers ----

    def formal(self) -> WorkingTableau:
        return FormalTableau(self)

    def factorise(self, accurately: bool = False) -> int:
        """`refactorise`, after `prefer_accuracy` if asked."""
        if accurately:
            self.prefer_accuracy()
        with cython.nogil:
            dependent = self.refactorise()
        return dependent

    def pivot_at(self, r: int, s: int) -> bool:
        """Pivot at (r, s), which must not be zero. Return whether a refactorisation is now due."""
        column, row = Vector(len(self.row_variables)), Vector(len(self.column_variables))
        _check_position(column.size, r)
        _check_position(row.size, s)
        self.column(s, 1.0, column)
        self.row(r, 1.0, row)
        self.pivot(r, s, column.at(r))
        return self.is_refactorisation_due()

    def column_vector(self, s: int, out: Vector) -> None:
        """`out = T e_s`, for an `out` as long as a column."""
        _check_position(out.size + 1, len(self.row_variables))
        self.times(_unit(len(self.column_variables), s), 1.0, out)

    def column_array(self, s: int) -> Reals:
        out = Vector(len(self.row_variables))
        self.column_vector(s, out)
        return out.toarray()

    def row_array(self, r: int) -> Reals:
        out = Vector(len(self.column_variables))
        self.transposed_times(_unit(len(self.row_variables), r), 1.0, out)
        return out.toarray()

    def product(self, x: Reals) -> Reals:
        """`T x`."""
        _check_position(len(self.column_variables) + 1, len(x))
        out = Vector(len(self.row_variables))
        self.times(vector_of(x), 1.0, out)
        return out.toarray()

    def header(self) -> Ints:
        """The variables of the rows from the top, then of the columns from the left."""
        rows = len(self.row_variables)
        header = np.empty(rows + len(self.column_variables), np.int32)
        out = header
        out[:rows], out[rows:] = self.row_variables, self.column_variables
        return header


class FormalTableau(WorkingTableau):
    """The negated transpose `-T'`. Nothing is copied.

    H. Nabli, "An overview on the simplex algorithm", Applied Mathematics and Computation 210 (2009), 479-489.
    """

    def __init__(self, of: WorkingTableau) -> None:
        self.of, self.row_variables, self.column_variables = of, of.column_variables, of.row_variables

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.of.row(s, -sign, out)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.of.column(r, -sign, out)

    def element_by_row(self, r: int, s: int, spare: Vector) -> float:
        return -self.of.element_by_column(s, r, spare)

    def element_by_column(self, r: int, s: int, spare: Vector) -> float:
        return -self.of.element_by_row(s, r, spare)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.of.transposed_times(x, -sign, out)

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.of.times(y, -sign, out)

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.of.transposed_times_at(x, -sign, wanted, out)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.of.times_at(y, -sign, wanted, out)

    def pivot(self, r: int, s: int, element: float) -> None:
        self.of.pivot(s, r, -element)

    def take_work(self) -> int:
        return self.of.take_work()

    def is_refactorisation_due(self) -> bool:
        return self.of.is_refactorisation_due()

    def refactorise(self) -> int:
        return self.of.refactorise()

    def prefer_accuracy(self) -> None:
        self.of.prefer_accuracy()

    def has_inverse_rows(self) -> bool:
        return self.of.has_inverse_rows()

    def inverse_row_products(self, wanted: Vector, out: Reals) -> float:
        return self.of.inverse_row_products(wanted, out)

    def formal(self) -> WorkingTableau:
        """The tableau that this one is a view of: the formal of the formal, by the paper's Theorem 2.2."""
        return self.of


def _check_position(size: int, position: int) -> None:
    if not 0 <= position < size:
        raise IndexError(f"the tableau has no line {position}")


def _unit(size: int, position: int) -> Vector:
    _check_position(size, position)
    unit = Vector(1)
    unit.append(position, 1.0)
    return unit
