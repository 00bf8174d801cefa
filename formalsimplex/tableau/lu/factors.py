"""`B = L U D` with unit triangles L and U, kept through pivots by the update of Forrest and Tomlin (1972).

Everything is numbered by elimination step. To replace the column of step p by a column a:

    spike = inverse(L R) a          what the solve for the entering column has reached before U
    z = inverse((U D)') e_p         what the solve for the leaving row has reached after U

The combination `z / z_p` of the upper factor's rows is zero except in column p. So step p retires, and a new last
step takes that combination as its row (one more line of the unit lower triangle R) and the spike as its column. Its
pivot is `element * D[p]`. A retired step's own lines are emptied. Other lines may still put a value there, which is
dropped.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import ints, reals
from formalsimplex.matrix import Matrix
from formalsimplex.tableau.lu.storage import USUAL_LINE
from formalsimplex.tolerances import CAREFUL_MARKOWITZ_THRESHOLD, NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.arrays import Ints
    from formalsimplex.tableau.kernels import mark
    from formalsimplex.tableau.lu.markowitz import Markowitz
    from formalsimplex.tableau.lu.singletons import Singletons
    from formalsimplex.tableau.lu.storage import Lines, Pivots, Triangle
    from formalsimplex.tableau.lu.sweep import Sweep
    from formalsimplex.tableau.vector import Vector

MOST_UPDATES = 1000  # Each update adds a little error, even where it adds no work.
CAREFUL_UPDATES = 50
# From these shares of nonzeros on, flat loops beat marks: in the first half of a solve, and in the second.
FULL_AT_FIRST = 0.1
FULL_SHARE = 0.2
# What a factorisation costs beyond its elimination, in visits to an entry: for each entry of L and U, and each row.
ENTRY_COST = 10
ROW_COST = 20


class Elimination:
    """Gaussian elimination on the columns `variables` of `[A, -I]`, which may be too few, too many or dependent."""

    def __init__(self, matrix: Matrix, variables: Ints) -> None:
        self.pivots = Pivots(matrix.shape[0], len(variables))
        self.singletons = Singletons(matrix, variables, self.pivots)
        self.markowitz = Markowitz(matrix.shape[0], len(variables), self.pivots)

    def run(self) -> Pivots:
        self.pivots.clear()
        self.singletons.run()
        self.markowitz.run(self.singletons.active)
        return self.pivots


class Factors:
    """The basis is the columns `variables` of `[A, -I]`. Its column i is said to be at position i.

    Each triangle is held by columns and by rows, so that a solve with it or its transpose can skip zeros. The first
    half of a solve stays about as sparse as its right-hand side. The second fills in, to the `share` that is expected.
    """

    def __init__(self, matrix: Matrix, variables: Ints) -> None:
        self.start, self.index, self.value = matrix.start, matrix.row, matrix.value
        self.rows = rows = len(variables)
        self.elimination = Elimination(matrix, variables)
        self.most_updates = min(MOST_UPDATES, CAREFUL_UPDATES + rows)
        steps, room = rows + self.most_updates, USUAL_LINE * rows
        self.lower_columns, self.lower_rows = Triangle(rows, room), Triangle(rows, room)
        self.upper_columns, self.upper_rows = Triangle(steps, room), Triangle(steps, 2 * room)
        self.update_columns, self.update_rows = Lines(steps, 2 * room), Lines(steps, room)
        self.retired = ints(self.most_updates)
        self.inverse_pivot, self.is_live, self.ones = reals(steps), reals(steps), np.ones(steps)
        self.step_of_row, self.row_of_step = self.elimination.pivots.step_of_row, ints(rows)
        self.step_of_position, self.position_of_step = self.elimination.pivots.step_of_column, ints(steps)
        self.sweep, self.spike, self.partial_row = Sweep(steps), Vector(steps), Vector(steps)
        self.updates = self.first_lower = self.cost = self.spike_entries = 0
        self.spike_sign = 1.0

    def factorise(self) -> bool:
        """False if the basis is singular: then some rows and positions have the step -1, and no solve is possible."""
        pivots, rows = self.elimination.run(), self.rows
        if pivots.count < rows:
            return False
        for i in range(rows):
            self.row_of_step[self.step_of_row[i]] = i
            self.position_of_step[self.step_of_position[i]] = i
            self.inverse_pivot[i], self.is_live[i] = 1.0 / pivots.value[i], 1.0
        self.lay_triangles(pivots)
        self.update_columns.lay_out(rows, self.retired, 0, 0)
        self.updates = self.update_rows.used = self.spike_entries = 0
        self.sweep.size = rows
        self.cost = pivots.work + ENTRY_COST * (pivots.lower.count + pivots.upper.count) + ROW_COST * rows
        return True

    def lay_triangles(self, pivots: Pivots) -> None:
        lower, upper = pivots.lower, pivots.upper
        lower.renumber(self.step_of_row, self.step_of_position)
        upper.renumber(self.step_of_row, self.step_of_position)
        for k in range(upper.count):
            upper.value[k] *= self.inverse_pivot[upper.column[k]]
        self.lower_columns.lay(self.rows, lower.column, lower.row, lower)
        self.lower_rows.lay(self.rows, lower.row, lower.column, lower)
        self.upper_columns.lay(self.rows, upper.column, upper.row, upper)
        self.upper_rows.lay(self.rows, upper.row, upper.column, upper)
        self.first_lower = lower.column[0] if lower.count else self.rows

    def be_careful(self) -> None:
        self.elimination.markowitz.threshold = CAREFUL_MARKOWITZ_THRESHOLD
        self.most_updates = CAREFUL_UPDATES

    def add(self, step: int, value: float) -> None:
        self.sweep.value[step] += value
        if not self.sweep.is_full:
            mark(self.sweep.marks, step)

    def solve(self, x: Vector, variables: Ints, sign: float, out: Vector, share: float, is_entering: bool) -> None:
        """`B out = sign` times the combination x of the columns `variables`. The entering column's spike is kept."""
        sweep = self.sweep
        sweep.is_full = (self.spike.count if is_entering else x.count) > FULL_AT_FIRST * self.rows
        self.load_columns(x, variables, sign)
        if sweep.is_full:
            sweep.forward_flat(self.lower_columns)
            sweep.subtract_dots(self.update_rows, self.rows, sweep.size)
        else:
            sweep.forward_marked(self.lower_columns.lines, self.first_lower, self.rows, self.ones)
            sweep.forward_marked(self.update_columns, 0, sweep.size if self.updates else 0, self.ones)
        if is_entering:
            sweep.copy_to(self.spike)
            self.spike_sign = sign
        sweep.expect(share > FULL_SHARE)
        sweep.finish(self.upper_columns, self.inverse_pivot, self.position_of_step, out)

    def load_columns(self, x: Vector, variables: Ints, sign: float) -> None:
        first_logical = len(self.start) - 1 - self.rows
        for place in range(x.count):
            variable, factor = variables[x.index[place]], sign * x.value[place]
            if variable >= first_logical:
                self.add(self.step_of_row[variable - first_logical], -factor)
            else:
                for k in range(self.start[variable], self.start[variable + 1]):
                    self.add(self.step_of_row[self.index[k]], factor * self.value[k])

    def solve_transposed(self, y: Vector, sign: float, out: Vector, share: float, is_leaving: bool) -> None:
        """`B' out = sign y`. The leaving row's z is kept."""
        sweep = self.sweep
        sweep.is_full = (self.partial_row.count if is_leaving else y.count) > FULL_AT_FIRST * self.rows
        for k in range(y.count):
            step = self.step_of_position[y.index[k]]
            self.add(step, sign * y.value[k] * self.inverse_pivot[step])
        if sweep.is_full:
            sweep.forward_flat(self.upper_rows)
            for k in range(self.updates):
                sweep.value[self.retired[k]] = 0.0
            sweep.subtract_dots(self.upper_columns.lines, self.rows, sweep.size)
        else:
            sweep.forward_marked(self.upper_rows.lines, 0, sweep.size, self.is_live)
        if is_leaving:
            sweep.copy_to(self.partial_row)
        sweep.expect(share > FULL_SHARE)
        self.undo_updates()
        sweep.finish(self.lower_rows, self.ones, self.row_of_step, out)

    def undo_updates(self) -> None:
        sweep, negligible = self.sweep, NEGLIGIBLE
        for step in range(sweep.size - 1, self.rows - 1, -1):
            x = sweep.value[step]
            if x != 0.0:
                sweep.value[step] = 0.0
                if abs(x) > negligible:
                    sweep.add_line(self.update_rows, step, -x)

    def update(self, position: int, element: float) -> None:
        """Replace the column at `position`, after the solves for the entering column and the leaving row."""
        if self.updates == len(self.retired):
            raise RuntimeError("the factors have no room for another update: a worn tableau must be refreshed")
        old, new = self.step_of_position[position], self.sweep.size
        self.inverse_pivot[new], self.is_live[new] = self.inverse_pivot[old] / element, 1.0
        self.inverse_pivot[old] = self.is_live[old] = 0.0
        self.upper_columns.empty(old)
        self.upper_rows.empty(old)
        self.add_combination(old, new)
        self.add_spike(new)
        self.step_of_position[position], self.position_of_step[new] = new, position
        self.retired[self.updates] = old
        self.updates += 1
        self.sweep.size += 1

    def add_combination(self, old: int, new: int) -> None:
        z = self.partial_row
        factor = -1.0 / z.at(old)
        self.update_columns.open(new, 0)
        self.update_rows.open(new, z.count)
        for k in range(z.count):
            self.update_rows.put(new, z.index[k], z.value[k] * factor)
            self.update_columns.push(z.index[k], new, z.value[k] * factor)

    def add_spike(self, new: int) -> None:
        spike, count, factor = self.spike, 0, self.spike_sign * self.inverse_pivot[new]
        for k in range(spike.count):
            step = spike.index[k]
            spike.index[count], spike.value[count] = step, spike.value[k] * factor
            count += 1 if self.is_live[step] != 0.0 else 0
        self.upper_rows.lines.open(new, 0)
        self.upper_columns.lay_line(new, count)
        for k in range(count):
            self.upper_columns.lines.put(new, spike.index[k], spike.value[k])
            self.upper_rows.lines.push(spike.index[k], new, spike.value[k])
        self.spike_entries += count
