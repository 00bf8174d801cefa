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

from formalsimplex.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import zero_reals
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.columns import AllColumns
    from formalsimplex.tableau.lu.factors import Factors
    from formalsimplex.tableau.lu.storage import Lines
    from formalsimplex.tableau.vector import Vector


SCAN_SPEED = 6  # A vector scan passes this many entries for the time of one visit through an index.
# The time of refactorisations and updates, in visits to an entry, as measured. Only the ratios matter, and roughly.
FIXED_COST = 40_000
MATRIX_ENTRY_COST = 3  # Computing values and prices anew.
COLUMN_COST = 15
FACTOR_COST = 2
UPDATE_COST = 10  # What an update adds to the solves of each later pivot, apart from its entries.
ETA_ENTRY_COST = 2


class RevisedTableau(WorkingTableau):
    """`nonbasic` holds N by rows, indexed by tableau column, so that PRICE visits only the rows where y is nonzero.

    `tall` and `wide` are work arrays as long as a column and a row, and are zero between calls.
    """

    def __init__(
        self, matrix: AllColumns, row_variables: Ints, column_variables: Ints, heir_of: RevisedTableau | None = None
    ) -> None:
        """`heir_of` is a tableau with the very same basis matrix, whose factors this one takes."""
        self.matrix, self.row_variables, self.column_variables = matrix, row_variables, column_variables
        rows = self.matrix.rows
        self.lu: Factors = Factors(rows) if heir_of is None else heir_of.lu
        self.nonbasic = Lines(rows, len(self.matrix.row))
        self.solution, self.tall, self.wide = Vector(rows), zero_reals(rows), zero_reals(self.matrix.columns)
        self.column_density = self.rho_density = self.times_density = self.transposed_density = 0.0
        self.unit = Vector(1)
        self.unit.append(0, 1.0)
        self.time_lost = 0.0  # To the updates, since the last refactorisation.
        if heir_of is not None:
            self.inherit(heir_of)
        self.load_nonbasic()

    def inherit(self, other: RevisedTableau) -> None:
        self.column_density, self.rho_density, self.time_lost = other.column_density, other.rho_density, other.time_lost
        self.times_density, self.transposed_density = other.times_density, other.transposed_density

    def load_nonbasic(self) -> None:
        self.nonbasic.lay_out(self.matrix.rows, self.matrix.row, len(self.matrix.row), 0)
        for s in range(len(self.column_variables)):
            self.add_nonbasic(s)

    def add_nonbasic(self, s: int) -> None:
        variable = self.column_variables[s]
        for k in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            self.nonbasic.put(self.matrix.row[k], s, self.matrix.value[k])

    def swap(self, r: int, s: int) -> None:
        variable = self.column_variables[s]
        for k in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            self.nonbasic.remove(self.matrix.row[k], s)
        self.exchange(r, s)
        self.add_nonbasic(s)

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = s
        self.lu.ftran(self.matrix, self.column_variables, self.unit, sign, out, self.column_density, True)
        self.column_density = out.mean_density(self.column_density)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = r
        self.lu.btran(self.unit, sign, self.solution, self.rho_density, True)  # B' rho = e_r
        self.rho_density = self.solution.mean_density(self.rho_density)
        self.price_by_rows(self.solution, out)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.lu.ftran(self.matrix, self.column_variables, x, sign, out, self.column_density, False)

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.lu.btran(y, sign, self.solution, self.rho_density, False)
        self.price_by_rows(self.solution, out)

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.lu.ftran(self.matrix, self.column_variables, x, sign, self.solution, self.times_density, False)
        self.times_density = self.solution.mean_density(self.times_density)
        self.solution.scatter(self.tall, 1.0)
        for k in range(wanted.count):
            out[k] = self.tall[wanted.index[k]]
        self.solution.erase_from(self.tall)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """PRICE by columns, since only some are wanted."""
        self.lu.btran(y, sign, self.solution, self.transposed_density, False)
        self.transposed_density = self.solution.mean_density(self.transposed_density)
        self.solution.scatter(self.tall, 1.0)
        for at in range(wanted.count):
            variable, total = self.column_variables[wanted.index[at]], 0.0
            for k in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
                total += self.matrix.value[k] * self.tall[self.matrix.row[k]]
            out[at] = total
        self.solution.erase_from(self.tall)

    def price_by_rows(self, y: Vector, out: Vector) -> None:
        """`out = N' y`. Its nonzeros are found by passing over the same rows again, unless a full scan is shorter."""
        visited = 0
        for at in range(y.count):
            i, factor = y.index[at], y.value[at]
            visited += self.nonbasic.end[i] - self.nonbasic.start[i]
            for k in range(self.nonbasic.start[i], self.nonbasic.end[i]):
                self.wide[self.nonbasic.index[k]] += factor * self.nonbasic.value[k]
        if SCAN_SPEED * visited > len(self.wide):
            out.gather(self.wide)
        else:
            self.gather_along_rows(y, out)

    def gather_along_rows(self, y: Vector, out: Vector) -> None:
        count, negligible = 0, NEGLIGIBLE
        for at in range(y.count):
            for k in range(self.nonbasic.start[y.index[at]], self.nonbasic.end[y.index[at]]):
                s = self.nonbasic.index[k]
                value = self.wide[s]
                self.wide[s] = 0.0
                out.index[count], out.value[count] = s, value
                count += 1 if abs(value) > negligible else 0
        out.count = count

    def pivot(self, r: int, s: int, element: float) -> None:
        self.lu.update(r, element)
        self.swap(r, s)
        self.time_lost += UPDATE_COST * self.lu.updates + ETA_ENTRY_COST * self.lu.eta_rows.used
        self.time_lost += self.lu.spike_entries * (self.column_density + self.rho_density + self.times_density)

    def is_refactorisation_due(self) -> bool:
        """The updates slow each pivot a little more than the last. So the mean time of a pivot is least if the
        refactorisation comes when all the time that they have lost equals its own cost."""
        cost = FACTOR_COST * self.lu.cost + MATRIX_ENTRY_COST * len(self.matrix.row) + COLUMN_COST * len(self.wide)
        return self.time_lost >= FIXED_COST + cost or self.lu.updates >= self.lu.most_updates or self.lu.is_stale

    def prefer_accuracy(self) -> None:
        self.lu.prefer_accuracy()

    def refactorise(self) -> int:
        """Logicals always find their pivots, and each repair adds some, so the repairs end."""
        self.time_lost, dependent = 0.0, 0
        while not self.lu.factorise(self.matrix, self.row_variables):
            dependent += self.replace_dependent_columns()
        return dependent

    def replace_dependent_columns(self) -> int:
        """Each row that found no pivot brings in its logical, for a column that found none."""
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
