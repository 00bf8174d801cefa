"""`B = L U`, kept through pivots by the update of Forrest and Tomlin (1972).

Everything is numbered by elimination step. To replace the column of step p by a column a:

    spike = R inverse(L) a      what the solve for the entering column has reached before U
    z = inverse(U') e_p         what the solve for the leaving row has reached after U

The combination `z / z_p` of U's rows is zero except in column p. So step p retires, and a new last step takes that
combination as its row (one more line of R) and the spike as its column. Its pivot is `element * U[p, p]`. A retired
step keeps its entries, but its inverse pivot is 0, so nothing passes through it.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import ints, reals
from formalsimplex.matrix import Matrix
from formalsimplex.tolerances import CAREFUL_MARKOWITZ_THRESHOLD, NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.arrays import Ints
    from formalsimplex.tableau.lu.markowitz import Markowitz
    from formalsimplex.tableau.lu.singletons import Singletons
    from formalsimplex.tableau.lu.storage import Lines, Pivots
    from formalsimplex.tableau.lu.sweep import Sweep
    from formalsimplex.tableau.vector import Vector

MOST_UPDATES = 1000
CAREFUL_UPDATES = 50
SPARE = 2  # Room in each row of U for the entries of spikes.
FULL_SHARE = 0.25  # A solve whose results have lately been fuller than this sets no marks.
MEMORY = 0.9  # The weight of the past in that running share.


class Elimination:
    """Gaussian elimination on the columns `variables` of `matrix`, which may be too few, too many or dependent."""

    def __init__(self, matrix: Matrix, variables: Ints) -> None:
        self.pivots = Pivots(matrix.shape[0], len(variables))
        self.singletons = Singletons(matrix, variables, self.pivots)
        self.markowitz = Markowitz(matrix.shape[0], len(variables), self.pivots)

    def run(self) -> Pivots:
        self.pivots.clear()
        self.singletons.run()
        self.markowitz.run(self.singletons.active)
        return self.pivots


class Share:
    """How full the results of one kind of solve have lately been."""

    def __init__(self) -> None:
        self.value = 0.0

    def note(self, result: Vector) -> None:
        self.value = MEMORY * self.value + (1.0 - MEMORY) * result.count / (result.size + 1.0)


class Factors:
    """The basis is the columns `variables` of `matrix`. Its column i is said to be at position i."""

    def __init__(self, matrix: Matrix, variables: Ints) -> None:
        self.start, self.index, self.value = matrix.start, matrix.row, matrix.value
        self.rows = rows = len(variables)
        self.elimination = Elimination(matrix, variables)
        self.most_updates = MOST_UPDATES
        steps = rows + MOST_UPDATES
        self.lower_columns, self.lower_rows = Lines(rows, 2 * rows), Lines(rows, 2 * rows)
        self.upper_columns, self.upper_rows = Lines(steps, 8 * rows), Lines(steps, 8 * rows)
        self.combinations = Lines(MOST_UPDATES, 4 * rows)  # R, by rows.
        self.retired = ints(MOST_UPDATES)
        self.inverse_pivot, self.ones = reals(steps), np.ones(steps)
        self.step_of_row, self.row_of_step = self.elimination.pivots.step_of_row, ints(rows)
        self.step_of_position, self.position_of_step = self.elimination.pivots.step_of_column, ints(steps)
        self.sweep, self.spike, self.partial_row = Sweep(steps), Vector(steps), Vector(steps)
        self.updates = self.first_lower = self.cost = self.spike_entries = 0

    def factorise(self) -> bool:
        """False if the basis is singular: then some rows and positions have the step -1, and no solve is possible."""
        pivots, rows = self.elimination.run(), self.rows
        if pivots.count < rows:
            return False
        for i in range(rows):
            self.row_of_step[self.step_of_row[i]] = i
            self.position_of_step[self.step_of_position[i]] = i
            self.inverse_pivot[i] = 1.0 / pivots.value[i]
        lower, upper = pivots.lower, pivots.upper
        lower.renumber(self.step_of_row, self.step_of_position)
        upper.renumber(self.step_of_row, self.step_of_position)
        self.lower_columns.fill(rows, lower.column, lower.row, lower, 0)
        self.lower_rows.fill(rows, lower.row, lower.column, lower, 0)
        self.upper_columns.fill(rows, upper.column, upper.row, upper, 0)
        self.upper_rows.fill(rows, upper.row, upper.column, upper, SPARE)
        self.first_lower = lower.column[0] if lower.count else rows
        self.updates = self.combinations.used = self.spike_entries = 0
        self.sweep.size = rows
        self.cost = pivots.work + 10 * (lower.count + upper.count) + 20 * rows
        return True

    def be_careful(self) -> None:
        self.elimination.markowitz.threshold = CAREFUL_MARKOWITZ_THRESHOLD
        self.most_updates = CAREFUL_UPDATES

    def add_column(self, variable: int, factor: float) -> None:
        """Add to the right-hand side of `solve`."""
        for k in range(self.start[variable], self.start[variable + 1]):
            self.sweep.add(self.step_of_row[self.index[k]], factor * self.value[k])

    def add_position(self, position: int, value: float) -> None:
        """Add to the right-hand side of `solve_transposed`."""
        self.sweep.add(self.step_of_position[position], value)

    def solve(self, out: Vector, share: Share, keep: float) -> None:
        """`B out = rhs`. Unless `keep` is 0, `keep * rhs` is the entering column, and its spike is kept."""
        sweep = self.sweep
        sweep.is_full = share.value > FULL_SHARE
        sweep.forward(self.lower_columns, self.ones, self.first_lower, self.rows)
        for k in range(self.updates):
            total = sweep.value[self.retired[k]] + sweep.dot_line(self.combinations, k)
            sweep.value[self.retired[k]] = 0.0
            if abs(total) > NEGLIGIBLE:
                sweep.add(self.rows + k, total)
        if keep != 0.0:
            sweep.copy_to(self.spike, keep)
        sweep.backward(self.upper_columns, self.inverse_pivot, sweep.size, self.position_of_step, out)

    def solve_transposed(self, out: Vector, share: Share, keep: float) -> None:
        """`B' out = rhs`. Unless `keep` is 0, `keep * rhs` is the leaving row's unit vector, and its z is kept."""
        sweep = self.sweep
        sweep.is_full = share.value > FULL_SHARE
        sweep.forward(self.upper_rows, self.inverse_pivot, 0, sweep.size)
        if keep != 0.0:
            sweep.copy_to(self.partial_row, keep)
        for k in range(self.updates - 1, -1, -1):
            x = sweep.value[self.rows + k]
            if x != 0.0:
                sweep.value[self.rows + k] = 0.0
                sweep.add(self.retired[k], x)
                sweep.add_line(self.combinations, k, x)
        sweep.backward(self.lower_rows, self.ones, self.rows, self.row_of_step, out)

    def update(self, position: int, element: float) -> None:
        """Replace the column at `position`, after the two solves that kept their parts."""
        old, new = self.step_of_position[position], self.sweep.size
        old_pivot = 1.0 / self.inverse_pivot[old]
        self.add_combination(old, old_pivot)
        self.add_spike(old, new)
        self.inverse_pivot[old], self.inverse_pivot[new] = 0.0, 1.0 / (element * old_pivot)
        self.step_of_position[position], self.position_of_step[new] = new, position
        self.retired[self.updates] = old
        self.updates += 1
        self.sweep.size += 1

    def add_combination(self, old: int, old_pivot: float) -> None:
        z = self.partial_row
        self.combinations.open(self.updates, max(z.count - 1, 0))
        for k in range(z.count):
            if z.index[k] > old:
                self.combinations.push(self.updates, z.index[k], z.value[k] * old_pivot)

    def add_spike(self, old: int, new: int) -> None:
        spike = self.spike
        self.upper_rows.open(new, SPARE)
        self.upper_columns.open(new, spike.count)
        self.spike_entries += spike.count
        for k in range(spike.count):
            if spike.index[k] != old:
                self.upper_columns.put(new, spike.index[k], spike.value[k])
                self.upper_rows.push(spike.index[k], new, spike.value[k])
