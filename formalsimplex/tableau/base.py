"""What a tableau can do, and the formal tableau as a view of one.

For `[A, -I] z = 0` split into basic and nonbasic parts `B z_B + N z_N = 0`, the tableau is `T = inverse(B) N`, so
`z_B = -T z_N`. Row i belongs to the variable `row_variables[i]` and column j to `column_variables[j]`. A pivot
exchanges the two in place. Every product takes a `sign`, which is all that the formal view needs to cost nothing.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

if not cython.compiled:
    from formalsimplex.arrays import Ints, Reals
    from formalsimplex.tableau.vector import Vector


class WorkingTableau:
    """The interface that the loops and the pivot rules see."""

    def __init__(self, row_variables: Ints, column_variables: Ints) -> None:
        self.row_variables = row_variables
        self.column_variables = column_variables

    def column(self, s: int, sign: float, out: Vector) -> None:
        """`out = sign T e_s`. The tableau keeps what a pivot in this column will need."""
        raise NotImplementedError

    def row(self, r: int, sign: float, out: Vector) -> None:
        """`out = sign T' e_r`. The tableau keeps what a pivot in this row will need."""
        raise NotImplementedError

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        """`out = sign T x`."""
        raise NotImplementedError

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        """`out = sign T' y`."""
        raise NotImplementedError

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """`out[k] = (sign T x)[wanted.index[k]]`."""
        raise NotImplementedError

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """`out[k] = (sign T' y)[wanted.index[k]]`."""
        raise NotImplementedError

    def pivot(self, r: int, s: int, element: float) -> None:
        """Pivot on `element = T[r, s]`, where r and s are the row and the column that were last asked for."""
        raise NotImplementedError

    def is_worn(self) -> bool:
        """Whether the pivots since the last refresh have cost enough speed or accuracy to call for another."""
        raise NotImplementedError

    def refresh(self) -> int:
        """Compute the tableau anew from the model. Return how many dependent basic columns gave way to logicals."""
        raise NotImplementedError

    def be_careful(self) -> None:
        """From the next refresh on, put accuracy before speed."""

    def exchange(self, r: int, s: int) -> None:
        self.row_variables[r], self.column_variables[s] = self.column_variables[s], self.row_variables[r]

    def formal(self) -> WorkingTableau:
        return FormalTableau(self)

    def column_array(self, s: int) -> Reals:
        out = Vector(len(self.row_variables))
        self.times(_unit(len(self.column_variables), s), 1.0, out)
        return out.toarray()

    def row_array(self, r: int) -> Reals:
        out = Vector(len(self.column_variables))
        self.transposed_times(_unit(len(self.row_variables), r), 1.0, out)
        return out.toarray()

    def layout(self) -> Ints:
        """The variables of the rows from the top, then of the columns from the left."""
        return np.concatenate((self.row_variables, self.column_variables))


class FormalTableau(WorkingTableau):
    """The negated transpose `-T'` (H. Nabli, "Formal-simplex algorithm in linear programming"). Nothing is copied."""

    def __init__(self, of: WorkingTableau) -> None:
        super().__init__(of.column_variables, of.row_variables)
        self.of = of

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.of.row(s, -sign, out)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.of.column(r, -sign, out)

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

    def is_worn(self) -> bool:
        return self.of.is_worn()

    def refresh(self) -> int:
        return self.of.refresh()

    def be_careful(self) -> None:
        self.of.be_careful()

    def formal(self) -> WorkingTableau:
        """Theorem 2.2: the formal of the formal is the tableau."""
        return self.of


def _unit(size: int, position: int) -> Vector:
    if not 0 <= position < size:
        raise IndexError(f"the tableau has no line {position}")
    unit = Vector(1)
    unit.append(position, 1.0)
    return unit
