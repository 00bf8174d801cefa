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


FULL_SHARE = 0.15  # A solve whose results have lately been fuller than this takes the flat loops.
MEMORY = 0.9  # The weight of the past in that running share.
WEAR = 2.0


class Share:
    """How full the results of one kind of solve have lately been."""

    def __init__(self) -> None:
        self.value = 0.0

    def note(self, result: Vector) -> None:
        self.value = MEMORY * self.value + (1.0 - MEMORY) * result.count / (result.size + 1.0)

    def is_full(self, given: Vector, result: Vector) -> bool:
        return self.value > FULL_SHARE or given.count > FULL_SHARE * result.size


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
        self.column_share, self.row_share, self.times_share, self.transposed_share = Share(), Share(), Share(), Share()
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
        self.factors.solve(self.unit, self.column_variables, sign, out, self.column_share.is_full(self.unit, out), True)
        self.column_share.note(out)

    def row(self, r: int, sign: float, out: Vector) -> None:
        self.unit.index[0] = r
        self.factors.solve_transposed(
            self.unit, sign, self.solution, self.row_share.is_full(self.unit, self.solution), True
        )
        self.row_share.note(self.solution)
        self.combine_rows(self.solution, out)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        self.factors.solve(x, self.column_variables, sign, out, self.column_share.is_full(x, out), False)

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.factors.solve_transposed(y, sign, self.solution, self.row_share.is_full(y, self.solution), False)
        self.combine_rows(self.solution, out)

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.factors.solve(
            x, self.column_variables, sign, self.solution, self.times_share.is_full(x, self.solution), False
        )
        self.times_share.note(self.solution)
        self.solution.scatter(self.tall, 1.0)
        for k in range(wanted.count):
            out[k] = self.tall[wanted.index[k]]
        self.solution.erase_from(self.tall)

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.factors.solve_transposed(y, sign, self.solution, self.transposed_share.is_full(y, self.solution), False)
        self.transposed_share.note(self.solution)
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
        if 6 * visited > len(self.wide):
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
        self.wear += 2.0 * factors.update_rows.used + 10.0 * factors.updates
        self.wear += factors.spike_entries * (0.3 + self.column_share.value + self.times_share.value)

    def is_worn(self) -> bool:
        """The updates slow each solve a little more than the last. The mean time of a pivot is least if a refresh
        comes when all they have added equals its own cost."""
        cost = self.factors.cost + 2.0 * len(self.index) + 10.0 * len(self.wide)
        return self.wear >= WEAR * cost + 20000.0 or self.factors.updates >= self.factors.most_updates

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
