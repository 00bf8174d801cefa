"""PRICE: the product `N' y` with the nonbasic columns, by rows for a sparse y and by columns for a few of them."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints, Reals
    from formalsimplex.base.kernels import prefetch_entry
    from formalsimplex.base.workspace import zero_flags, zero_reals
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.storage import Lines
    from formalsimplex.linalg.vector import Vector

AHEAD = 8  # Rows. They lie all over memory, so each is asked for this long before its turn.
SCAN_SPEED = 6  # A vector scan passes this many entries for the time of one visit through an index.


class NonbasicRows:
    """The active columns of N, stored by rows in `rows` and indexed by tableau column. `wide` is zero between calls."""

    def __init__(self, matrix: AllColumns, variables: Ints) -> None:
        self.matrix, self.variables, self.wide = matrix, variables, zero_reals(len(variables))
        self.rows = Lines(self.matrix.rows, len(self.matrix.row))
        self.rows.lay_out(self.matrix.rows, self.matrix.row, len(self.matrix.row), 0)
        self.is_active, self.is_restricted = zero_flags(self.matrix.rows + self.matrix.columns), False
        self.is_active[:] = 1
        self.work = 0
        self.load()

    def load(self) -> None:
        for i in range(self.matrix.rows):
            self.rows.end[i] = self.rows.start[i]
        for s in range(len(self.variables)):
            self.add(s)

    def add(self, s: int) -> None:
        variable = self.variables[s]
        for k in range(self.matrix.start[variable], self.matrix.start[variable + 1] if self.is_active[variable] else 0):
            i = self.matrix.row[k]
            at = self.rows.end[i]
            self.rows.index[at], self.rows.value[at], self.rows.end[i] = s, self.matrix.value[k], at + 1

    def remove(self, s: int) -> None:
        variable = self.variables[s]
        for k in range(self.matrix.start[variable], self.matrix.start[variable + 1] if self.is_active[variable] else 0):
            self.rows.remove(self.matrix.row[k], s)

    def restrict(self, is_active: Flags) -> None:
        """Keep only the columns of the marked variables, now and when they become nonbasic."""
        is_same, inactive = True, 0
        for s in range(len(self.variables)):
            is_same &= self.is_active[self.variables[s]] == is_active[self.variables[s]]
        for v in range(len(self.is_active)):
            self.is_active[v] = is_active[v]
            inactive += 0 if is_active[v] else 1
        self.is_restricted = inactive > 0
        if not is_same:
            self.load()

    def release(self) -> None:
        for s in range(len(self.variables) if self.is_restricted else 0):
            if not self.is_active[self.variables[s]]:
                self.is_active[self.variables[s]] = 1
                self.add(s)
        self.is_active[:] = 1
        self.is_restricted = False

    def price_by_rows(self, y: Vector, out: Vector) -> None:
        """`out = N' y` for the active columns.

        The nonzeros are found by passing over the same rows again, unless a scan is shorter.
        """
        visited = 0
        for at in range(y.count):
            prefetch_entry(self.rows.index, self.rows.value, self.rows.start[y.index[min(at + AHEAD, y.count - 1)]])
            i, factor = y.index[at], y.value[at]
            visited += self.rows.end[i] - self.rows.start[i]
            for k in range(self.rows.start[i], self.rows.end[i]):
                self.wide[self.rows.index[k]] += factor * self.rows.value[k]
        self.work += 6 * y.count + visited + min(2 * visited, len(self.wide) // 2)
        if SCAN_SPEED * visited > len(self.wide):
            out.gather(self.wide)
        else:
            self.gather_along_rows(y, out)

    def gather_along_rows(self, y: Vector, out: Vector) -> None:
        count, negligible = 0, NEGLIGIBLE
        for at in range(y.count):
            for k in range(self.rows.start[y.index[at]], self.rows.end[y.index[at]]):
                s = self.rows.index[k]
                value = self.wide[s]
                self.wide[s] = 0.0
                out.index[count], out.value[count] = s, value
                count += 1 if abs(value) > negligible else 0
        out.count = count

    def price_of(self, s: int, y: Reals) -> float:
        variable, total = self.variables[s], 0.0
        self.work += 4 + self.matrix.start[variable + 1] - self.matrix.start[variable]
        for k in range(self.matrix.start[variable], self.matrix.start[variable + 1]):
            total += self.matrix.value[k] * y[self.matrix.row[k]]
        return total

    def price_by_columns(self, y: Reals, wanted: Vector, out: Reals) -> None:
        for at in range(wanted.count):
            out[at] = self.price_of(wanted.index[at], y)

    def price_all_by_columns(self, y: Reals, out: Vector) -> None:
        for s in range(len(self.variables)):
            self.wide[s] = self.price_of(s, y)
        out.gather(self.wide)
