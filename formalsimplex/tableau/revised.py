"""The tableau of a sparse model, never formed: `T x = inverse(B) (N x)` and `T' y = N' (inverse(B') y)`."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import reals
from formalsimplex.matrix import Matrix
from formalsimplex.tableau.lu.singletons import with_logicals
from formalsimplex.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.arrays import Ints, Reals
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.lu.factors import Factors
    from formalsimplex.tableau.lu.storage import Lines
    from formalsimplex.tableau.vector import Vector


SCAN_SPEED = 6  # A vector scan passes this many entries for the time of one visit through an index.
# The time of refreshes and updates, in visits to an entry, as measured. Only the ratios matter, and only roughly.
REFRESH_COST = 40_000  # Its fixed part.
MATRIX_ENTRY_COST = 3  # Computing values and prices anew.
COLUMN_COST = 15
FACTOR_COST = 2
UPDATE_COST = 10  # What an update adds to the solves of each later pivot, apart from its entries.
UPDATE_ENTRY_COST = 2


class RevisedTableau(WorkingTableau):
    """`nonbasic` holds N by rows, indexed by tableau column, so that `N' y` visits only the rows where y is nonzero."""

    def __init__(self, matrix: Matrix, row_variables: Ints, column_variables: Ints) -> None:
        super().__init__(row_variables, column_variables)
        whole = with_logicals(matrix)
        rows, columns = matrix.shape
        self.start, self.index, self.value = whole.start, whole.row, whole.value
        self.factors = Factors(whole, row_variables)
        self.nonbasic = Lines(rows, len(self.index))
        self.solution, self.tall, self.wide = Vector(rows), reals(rows), reals(columns)
        self.column_share = self.row_share = self.times_share = self.transposed_share = 0.0
        self.unit = Vector(1)
        self.unit.append(0, 1.0)
        self.wear = 0.0
        self.load_nonbasic()

    def load_nonbasic(self) -> None:
        self.nonbasic.lay_out(len(self.row_variables), self.index, len(self.index), 0)
        for s in range(len(self.column_variables)):
            self.add_nonbasic(s)

    def add_nonbasic(self, s: int) -> None:
        variable = self.column_variables[s]
        for k in range(self.start[variable], self.start[variable + 1]):
            self.nonbasic.put(self.index[k], s, self.value[k])

    def swap(self, r: int, s: int) -> None:
        variable = self.column_variables[s]
        for k in range(self.start[variable], self.start[variable + 1]):
            self.nonbasic.remove(self.index[k], s)
        self.exchange(r, s)
        self.add_nonbasic(s)

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = s
        self.factors.solve(self.unit, self.column_variables, sign, out, self.column_share, True)
        self.column_share = out.blend_share(self.column_share)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = r
        self.factors.solve_transposed(self.unit, sign, self.solution, self.row_share, True)
        self.row_share = self.solution.blend_share(self.row_share)
        self.combine_rows(self.solution, out)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.factors.solve(x, self.column_variables, sign, out, self.column_share, False)

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.factors.solve_transposed(y, sign, self.solution, self.row_share, False)
        self.combine_rows(self.solution, out)

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.factors.solve(x, self.column_variables, sign, self.solution, self.times_share, False)
        self.times_share = self.solution.blend_share(self.times_share)
        self.solution.scatter(self.tall, 1.0)
        for k in range(wanted.count):
            out[k] = self.tall[wanted.index[k]]
        self.solution.erase_from(self.tall)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.factors.solve_transposed(y, sign, self.solution, self.transposed_share, False)
        self.transposed_share = self.solution.blend_share(self.transposed_share)
        self.solution.scatter(self.tall, 1.0)
        for place in range(wanted.count):
            variable, total = self.column_variables[wanted.index[place]], 0.0
            for k in range(self.start[variable], self.start[variable + 1]):
                total += self.value[k] * self.tall[self.index[k]]
            out[place] = total
        self.solution.erase_from(self.tall)

    def combine_rows(self, y: Vector, out: Vector) -> None:
        """`out = N' y`. Its nonzeros are found by walking the same rows again, unless a full scan is shorter."""
        nonbasic, visited = self.nonbasic, 0
        for place in range(y.count):
            i, factor = y.index[place], y.value[place]
            visited += nonbasic.end[i] - nonbasic.start[i]
            for k in range(nonbasic.start[i], nonbasic.end[i]):
                self.wide[nonbasic.index[k]] += factor * nonbasic.value[k]
        if SCAN_SPEED * visited > len(self.wide):
            out.gather(self.wide)
        else:
            self.gather_along_rows(y, out)

    def gather_along_rows(self, y: Vector, out: Vector) -> None:
        nonbasic, count, negligible = self.nonbasic, 0, NEGLIGIBLE
        for place in range(y.count):
            for k in range(nonbasic.start[y.index[place]], nonbasic.end[y.index[place]]):
                s = nonbasic.index[k]
                value = self.wide[s]
                self.wide[s] = 0.0
                out.index[count], out.value[count] = s, value
                count += 1 if abs(value) > negligible else 0
        out.count = count

    def pivot(self, r: int, s: int, element: float) -> None:
        factors = self.factors
        factors.update(r, element)
        self.swap(r, s)
        self.wear += UPDATE_COST * factors.updates + UPDATE_ENTRY_COST * factors.update_rows.used
        self.wear += factors.spike_entries * (self.column_share + self.row_share + self.times_share)

    def is_worn(self) -> bool:
        """Whether a refresh is due. The updates slow each pivot a little more than the last, so the mean time of a
        pivot is least if the refresh comes when all that they have added equals its own cost."""
        cost = FACTOR_COST * self.factors.cost + MATRIX_ENTRY_COST * len(self.index) + COLUMN_COST * len(self.wide)
        return self.wear >= REFRESH_COST + cost or self.factors.updates >= self.factors.most_updates

    def be_careful(self) -> None:
        self.factors.be_careful()

    def refresh(self) -> int:
        self.wear, dependent = 0.0, 0
        while not self.factors.factorise():
            dependent += self.replace_dependent_columns()
        return dependent

    def replace_dependent_columns(self) -> int:
        """Each row that found no pivot brings in its logical, for a column that found none."""
        logicals = np.flatnonzero(np.less(self.factors.step_of_row, 0)) + len(self.column_variables)
        positions = np.flatnonzero(np.less(self.factors.step_of_position, 0))
        for r, s in zip(positions, np.flatnonzero(np.isin(self.column_variables, logicals)), strict=True):
            self.swap(int(r), int(s))
        return len(positions)
