"""The LU factorisation `B = L U D` of a basis, with unit triangles L and U, and its Forrest-Tomlin update.

Everything is numbered by elimination step. To replace the column of step p by a column a:

    spike = inverse(L R) a          what FTRAN of the entering column has reached before U
    z = inverse((U D)') e_p         what BTRAN of the leaving row has reached after U

The combination `z / z_p` of the upper factor's rows is zero except in column p. So step p *retires*, and a new last
step takes that combination as its row and the spike as its column. The combination is a row eta: one more line of the
unit lower triangle R. The new pivot is `element * D[p]`. A retired step's own lines are emptied. Other lines may still
put a value there, which is dropped.

J. J. H. Forrest and J. A. Tomlin, "Updated triangular factors of the basis to maintain sparsity in the product form
simplex method", Mathematical Programming 2 (1972), 263-278.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import CAREFUL_MARKOWITZ_THRESHOLD
from formalsimplex.linalg.lu.storage import USUAL_LINE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import filled_reals, zero_ints, zero_reals
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.long_columns import LongColumns
    from formalsimplex.linalg.lu.markowitz import Markowitz
    from formalsimplex.linalg.lu.partial import PartialSolve
    from formalsimplex.linalg.lu.singletons import Singletons
    from formalsimplex.linalg.lu.storage import Lines, Pivots, Triangle, Triplets
    from formalsimplex.linalg.lu.triangular import TriangularSolve
    from formalsimplex.linalg.vector import Vector

MAX_UPDATES = 1000  # Each update adds a little error, even where it adds no work.
ROWS_PER_UPDATE = 20  # But a large basis may have more, since few of them meet.
CAREFUL_UPDATES = 50
# From these densities on, a dense solve beats a hypersparse one: with the first triangle, and with the second.
DENSE_START = 0.1
DENSE_RESULT = 0.2
# What a factorisation costs beyond its elimination, in visits to an entry: for each entry of L and U, and each row.
ENTRY_COST = 10
ROW_COST = 20


class Elimination:
    """Gaussian elimination on some columns of `[A, -I]`, which may be too few, too many or dependent."""

    def __init__(self, rows: int, columns: int) -> None:
        self.pivots = Pivots(rows, columns)
        self.singletons = Singletons(rows, columns, self.pivots)
        self.long_columns = LongColumns(rows, columns, self.pivots)
        self.markowitz = Markowitz(rows, columns, self.pivots)

    def run(self, matrix: AllColumns, variables: Ints) -> None:
        self.pivots.clear()
        self.singletons.run(matrix, variables)
        if self.long_columns.set_aside(self.singletons.active):
            self.markowitz.run(self.singletons.active)
            self.long_columns.bring_back(self.singletons.active)
        self.markowitz.run(self.singletons.active)


class Factors:
    """The LU factors of a basis, whose column i is said to be at position i.

    Each triangle is held by columns and by rows, so that a solve with it or its transpose can skip zeros. The first
    half of a solve stays about as sparse as its right-hand side. The second fills in, to the expected `density`.
    """

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.elimination = Elimination(rows, rows)
        self.most_updates = min(MAX_UPDATES + self.rows // ROWS_PER_UPDATE, CAREFUL_UPDATES + self.rows)
        steps, room = self.rows + self.most_updates, USUAL_LINE * rows
        self.lower_columns, self.lower_rows = Triangle(rows, room), Triangle(rows, room)
        self.upper_columns, self.upper_rows = Triangle(steps, room), Triangle(steps, 2 * room)
        self.eta_columns, self.eta_rows = Lines(steps, 2 * room), Lines(steps, room)
        self.retired = zero_ints(self.most_updates)
        self.inverse_pivot, self.is_live, self.ones = zero_reals(steps), zero_reals(steps), filled_reals(steps, 1.0)
        self.step_of_row, self.row_of_step = self.elimination.pivots.step_of_row, zero_ints(rows)
        self.step_of_position, self.position_of_step = self.elimination.pivots.step_of_column, zero_ints(steps)
        self.work, self.spike, self.partial_row = TriangularSolve(steps), Vector(steps), Vector(steps)
        self.partial = PartialSolve(steps)
        self.updates = self.first_lower = self.cost = self.spike_entries = 0
        self.spike_sign = 1.0
        self.is_stale = False  # An update was refused, so these are the factors of an earlier basis.

    def factorise(self, matrix: AllColumns, variables: Ints) -> bool:
        """Factorise the basis. Return False if it is singular: then some rows and positions have the step -1."""
        self.elimination.run(matrix, variables)
        if self.elimination.pivots.count < self.rows:
            return False
        for i in range(self.rows):
            self.row_of_step[self.step_of_row[i]] = i
            self.position_of_step[self.step_of_position[i]] = i
            self.inverse_pivot[i], self.is_live[i] = 1.0 / self.elimination.pivots.value[i], 1.0
        self.lay_triangles(self.elimination.pivots.lower, self.elimination.pivots.upper)
        self.eta_columns.lay_out(self.rows, self.retired, 0, 0)
        self.updates = self.eta_rows.used = self.spike_entries = 0
        self.work.size, self.is_stale = self.rows, False
        return True

    def lay_triangles(self, lower: Triplets, upper: Triplets) -> None:
        lower.renumber(self.step_of_row, self.step_of_position)
        upper.renumber(self.step_of_row, self.step_of_position)
        for k in range(upper.count):
            upper.value[k] *= self.inverse_pivot[upper.column[k]]
        self.lower_columns.lay(self.rows, lower.column, lower.row, lower)
        self.lower_rows.lay(self.rows, lower.row, lower.column, lower)
        self.upper_columns.lay(self.rows, upper.column, upper.row, upper)
        self.upper_rows.lay(self.rows, upper.row, upper.column, upper)
        self.first_lower = lower.column[0] if lower.count else self.rows
        self.cost = self.elimination.pivots.work + ENTRY_COST * (lower.count + upper.count) + ROW_COST * self.rows

    def is_worn(self) -> bool:
        return self.updates >= self.most_updates or self.is_stale

    def prefer_accuracy(self) -> None:
        self.elimination.markowitz.threshold = CAREFUL_MARKOWITZ_THRESHOLD
        self.most_updates = CAREFUL_UPDATES

    def ftran(
        self,
        matrix: AllColumns,
        variables: Ints,
        x: Vector,
        sign: float,
        out: Vector,
        density: float,
        for_update: bool,
    ) -> None:
        """Solve `B out = sign` times the combination x of the columns `variables`. `for_update` keeps the spike."""
        self.start_ftran(matrix, variables, x, sign, for_update)
        self.work.expect(density > DENSE_RESULT)
        self.work.backward(self.upper_columns, self.inverse_pivot, self.position_of_step, out)

    def start_ftran(self, matrix: AllColumns, variables: Ints, x: Vector, sign: float, for_update: bool) -> None:
        self.work.is_dense = (self.spike.count if for_update else x.count) > DENSE_START * self.rows
        self.work.add_columns(matrix, variables, x, sign, self.step_of_row)
        self.ftran_lower()
        if for_update:
            self.work.copy_to(self.spike)
            self.spike_sign = sign

    def half_ftran(self, matrix: AllColumns, variables: Ints, x: Vector) -> float:
        """Find only the spike. Return its product with the last z, which is the pivot times that BTRAN's sign."""
        self.start_ftran(matrix, variables, x, 1.0, True)
        return self.work.take_product(self.partial_row)

    def ftran_at(self, b: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        """Solve `B x = sign b` for some entries only: `out[k] = x[wanted.index[k]]`."""
        self.work.is_dense = b.count > DENSE_START * self.rows
        self.work.add_vector(b, sign, self.step_of_row)
        self.finish_ftran_at(wanted, out)

    def ftran_columns_at(
        self, matrix: AllColumns, variables: Ints, x: Vector, sign: float, wanted: Vector, out: Reals
    ) -> None:
        """Do `ftran_at` with the combination x of the columns `variables` as b."""
        self.work.is_dense = x.count > DENSE_START * self.rows
        self.work.add_columns(matrix, variables, x, sign, self.step_of_row)
        self.finish_ftran_at(wanted, out)

    def finish_ftran_at(self, wanted: Vector, out: Reals) -> None:
        self.ftran_lower()
        if self.partial.is_cheaper(self.upper_rows.lines, self.work.size, self.step_of_position, wanted):
            self.partial.substitute(self.upper_rows.lines, self.is_live, self.work.value)
            self.work.pick(self.inverse_pivot, self.step_of_position, wanted, out)
            self.partial.erase_from(self.work.value)
            self.work.clear()
        else:
            self.work.expect(wanted.count > DENSE_RESULT * self.rows)
            cost = self.work.backward_at(self.upper_columns, self.inverse_pivot, self.step_of_position, wanted, out)
            self.partial.note_whole_solve(cost)

    def ftran_lower(self) -> None:
        if self.work.is_dense:
            self.work.forward_dense(self.lower_columns)
            self.work.subtract_dots(self.eta_rows, self.rows, self.work.size)
        else:
            self.work.forward_hypersparse(self.lower_columns.lines, self.first_lower, self.rows, self.ones)
            self.work.forward_hypersparse(self.eta_columns, 0, self.work.size if self.updates else 0, self.ones)

    def btran(self, y: Vector, sign: float, out: Vector, density: float, for_update: bool) -> None:
        """Solve `B' out = sign y`. `for_update` keeps z."""
        self.start_btran(y, sign, for_update)
        self.work.expect(density > DENSE_RESULT)
        self.work.backward_etas(self.eta_rows, self.rows)
        self.work.backward(self.lower_rows, self.ones, self.row_of_step, out)

    def start_btran(self, y: Vector, sign: float, for_update: bool) -> None:
        self.work.is_dense = (self.partial_row.count if for_update else y.count) > DENSE_START * self.rows
        for k in range(y.count):
            step = self.step_of_position[y.index[k]]
            self.work.add(step, sign * y.value[k] * self.inverse_pivot[step])
        if self.work.is_dense:
            self.work.forward_dense(self.upper_rows)
            for k in range(self.updates):
                self.work.value[self.retired[k]] = 0.0
            self.work.subtract_dots(self.upper_columns.lines, self.rows, self.work.size)
        else:
            self.work.forward_hypersparse(self.upper_rows.lines, 0, self.work.size, self.is_live)
        if for_update:
            self.work.copy_to(self.partial_row)

    def half_btran(self, y: Vector) -> float:
        """Find only z, and return the pivot: the product of z with the last spike."""
        self.start_btran(y, 1.0, True)
        return self.spike_sign * self.work.take_product(self.spike)

    def update(self, position: int, element: float) -> None:
        """Replace the column at `position`, after FTRAN of the entering column and BTRAN of the leaving row.

        The update divides by z_p, which a huge pivot makes negligible, and by the new pivot. If either fails, or there
        is no room, the factors stay as they are and are marked stale.
        """
        old = self.step_of_position[position]
        z_p, inverse = self.partial_row.at(old), self.inverse_pivot[old] / element if element != 0.0 else inf
        self.is_stale |= self.updates == len(self.retired) or not (0.0 < abs(z_p) < inf and 0.0 < abs(inverse) < inf)
        if not self.is_stale:
            self.replace_step(position, z_p, inverse)

    def replace_step(self, position: int, z_p: float, inverse_pivot: float) -> None:
        old, new = self.step_of_position[position], self.work.size
        self.inverse_pivot[new], self.is_live[new] = inverse_pivot, 1.0
        self.inverse_pivot[old] = self.is_live[old] = 0.0
        self.upper_columns.empty(old)
        self.upper_rows.empty(old)
        self.add_eta(new, -1.0 / z_p)
        self.add_spike(new)
        self.step_of_position[position], self.position_of_step[new] = new, position
        self.retired[self.updates] = old
        self.updates += 1
        self.work.size += 1

    def add_eta(self, new: int, factor: float) -> None:
        self.eta_columns.open(new, 0)
        self.eta_rows.open(new, self.partial_row.count)
        for k in range(self.partial_row.count):
            step, value = self.partial_row.index[k], self.partial_row.value[k] * factor
            self.eta_rows.put(new, step, value)
            self.eta_columns.push(step, new, value)

    def add_spike(self, new: int) -> None:
        count, factor = 0, self.spike_sign * self.inverse_pivot[new]
        for k in range(self.spike.count):
            step = self.spike.index[k]
            self.spike.index[count], self.spike.value[count] = step, self.spike.value[k] * factor
            count += 1 if self.is_live[step] != 0.0 else 0
        self.upper_rows.lines.open(new, 0)
        self.upper_columns.lay_line(new, count)
        for k in range(count):
            self.upper_columns.lines.put(new, self.spike.index[k], self.spike.value[k])
            self.upper_rows.lines.push(self.spike.index[k], new, self.spike.value[k])
        self.spike_entries += count
