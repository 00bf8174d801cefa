"""The tableau of the revised simplex method, which is never formed.

    T x  = inverse(B) (N x)       FTRAN
    T' y = N' (inverse(B') y)     BTRAN, and then PRICE

A solve takes one path for a hypersparse result and another for a dense one, so the tableau keeps a running mean of
each kind of result's density. J. A. J. Hall and K. I. M. McKinnon, "Hyper-sparsity in the revised simplex method and
how to exploit it", Computational Optimization and Applications 32 (2005), 259-283.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython


if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints, Reals
    from formalsimplex.base.workspace import zero_reals
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.factors import Factors
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.nonbasic_rows import NonbasicRows


# The time of refactorisations and updates, in visits to an entry, as measured. Only the ratios matter, and roughly.
FIXED_COST = 40_000
MATRIX_ENTRY_COST = 3  # Computing values and prices anew.
COLUMN_COST = 15
FACTOR_COST = 2
UPDATE_COST = 10  # What an update adds to the solves of each later pivot, apart from its entries.
ETA_ENTRY_COST = 2
MEETING = 200.0  # A hypersparse solve meets only a share of the updates: about this many times its density.


class RevisedTableau(WorkingTableau):
    """A tableau held as the LU factors of its basis. `tall` is a work array for a column, zero between calls."""

    def __init__(
        self, matrix: AllColumns, row_variables: Ints, column_variables: Ints, heir_of: RevisedTableau | None = None
    ) -> None:
        """`heir_of` is a tableau with the very same basis matrix, whose factors this one takes."""
        self.matrix, self.row_variables, self.column_variables = matrix, row_variables, column_variables
        rows = self.matrix.rows
        self.lu: Factors = Factors(rows) if heir_of is None else heir_of.lu
        self.nonbasic = NonbasicRows(matrix, column_variables)
        self.solution, self.rho, self.tall = Vector(rows), Vector(rows), zero_reals(rows)
        self.column_density = self.rho_density = self.transposed_density = 0.0
        self.unit, self.rho_sign = Vector(1), 1.0
        self.unit.append(0, 1.0)
        self.work = 0
        self.time_lost = 0.0  # To the updates, since the last refactorisation.
        if heir_of is not None:
            self.inherit(heir_of)

    def inherit(self, other: RevisedTableau) -> None:
        self.column_density, self.rho_density, self.time_lost = other.column_density, other.rho_density, other.time_lost
        self.transposed_density = other.transposed_density

    def swap(self, r: int, s: int) -> None:
        self.nonbasic.remove(s)
        self.exchange(r, s)
        self.nonbasic.add(s)

    def use_only_columns(self, is_active: Flags) -> bool:
        self.nonbasic.restrict(is_active)
        return True

    def use_all_columns(self) -> None:
        self.nonbasic.release()

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = s
        self.lu.ftran(self.matrix, self.column_variables, self.unit, sign, out, self.column_density, True)
        self.column_density = out.mean_density(self.column_density)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = r
        self.lu.btran(self.unit, sign, self.rho, self.rho_density, True)  # B' rho = e_r
        self.rho_density, self.rho_sign = self.rho.mean_density(self.rho_density), sign
        self.nonbasic.price_by_rows(self.rho, out)

    def element_by_row(self, r: int, s: int, spare: Vector) -> float:
        self.unit.index[0] = r
        return self.lu.half_btran(self.unit)

    def element_by_column(self, r: int, s: int, spare: Vector) -> float:
        self.unit.index[0] = s
        return self.rho_sign * self.lu.half_ftran(self.matrix, self.column_variables, self.unit)

    def has_inverse_rows(self) -> bool:
        return True

    def inverse_row_products(self, wanted: Vector, out: Reals) -> float:
        self.lu.ftran_at(self.rho, self.rho_sign, wanted, out)
        return self.rho.squared_norm()

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.lu.ftran(self.matrix, self.column_variables, x, sign, out, self.column_density, False)

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.lu.btran(y, sign, self.solution, self.rho_density, False)
        if self.nonbasic.is_restricted:
            self.solution.scatter(self.tall, 1.0)
            self.nonbasic.price_all_by_columns(self.tall, out)
            self.solution.erase_from(self.tall)
        else:
            self.nonbasic.price_by_rows(self.solution, out)

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.lu.ftran_columns_at(self.matrix, self.column_variables, x, sign, wanted, out)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """PRICE by columns, since only some are wanted."""
        self.lu.btran(y, sign, self.solution, self.transposed_density, False)
        self.transposed_density = self.solution.mean_density(self.transposed_density)
        self.solution.scatter(self.tall, 1.0)
        self.nonbasic.price_by_columns(self.tall, wanted, out)
        self.solution.erase_from(self.tall)

    def pivot(self, r: int, s: int, element: float) -> None:
        self.lu.update(r, element)
        self.swap(r, s)
        met = min(MEETING * (self.column_density + self.rho_density), 1.0)
        self.time_lost += met * (UPDATE_COST * self.lu.updates + ETA_ENTRY_COST * self.lu.eta_rows.used)
        self.time_lost += self.lu.spike_entries * (2.0 * self.column_density + self.rho_density)

    def take_work(self) -> int:
        work = self.work + self.lu.work.spent + self.nonbasic.work
        self.work = self.lu.work.spent = self.nonbasic.work = 0
        return int(work)  # Interpreted, it has the 32 bits of the indices that it was counted from.

    def refactorisation_cost(self) -> float:
        matrix_cost = MATRIX_ENTRY_COST * len(self.matrix.row) + COLUMN_COST * self.matrix.columns
        return FIXED_COST + FACTOR_COST * self.lu.cost + matrix_cost

    def is_refactorisation_due(self) -> bool:
        """Whether the factors are worn, or the updates have lost as much time as a refactorisation takes.

        Each update slows the later pivots a little more, so that is when the mean time of a pivot is least.
        """
        return self.time_lost >= self.refactorisation_cost() or self.lu.is_worn()

    def prefer_accuracy(self) -> None:
        self.lu.prefer_accuracy()

    def refactorise(self) -> int:
        """Factorise the basis, and return how many dependent columns were replaced by logicals.

        Logicals always find their pivots, and each repair adds some. So the repairs end, unless the variables are no
        basis at all, which raises ArithmeticError.
        """
        self.time_lost, dependent = 0.0, 0
        while not self.lu.factorise(self.matrix, self.row_variables):
            replaced = self.replace_dependent_columns()
            dependent += replaced
            if replaced == 0 or dependent > self.matrix.rows:
                raise ArithmeticError("the basis cannot be repaired")
        self.work += 2 * self.lu.cost + 10 * self.matrix.columns
        return dependent

    def replace_dependent_columns(self) -> int:
        """Swap each column that found no pivot for the logical of a row that found none. Return how many."""
        r, replaced = 0, 0
        for s in range(len(self.column_variables)):
            i = self.column_variables[s] - self.matrix.columns
            if i >= 0 and self.lu.step_of_row[i] < 0:
                while self.lu.step_of_position[r] >= 0:
                    r += 1
                self.swap(r, s)
                r += 1
                replaced += 1
        return replaced
