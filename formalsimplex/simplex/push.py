"""Crossover's push: take each column's variable to its level, without leaving the optimal face.

After an interior point a nonbasic variable may lie between its bounds, and a basic one may have a price that is not its
cost. Either way a column of one side's tableau is off its level. It moves there while the rows follow. If a row reaches
an end of its interval first, the two are exchanged. On the primal tableau that is the primal push, and on the formal
tableau the dual push.

N. Megiddo, "On finding primal- and dual-optimal bases", ORSA Journal on Computing 3 (1991), 63-65. R. E. Bixby and
M. J. Saltzman, "Recovering an optimal LP basis from an interior point solution", Operations Research Letters 15 (1994),
169-178.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import CROSSOVER_PIVOT, FEASIBILITY, PIVOT_AGREEMENT

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import zero_flags
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.ratio import RatioTest
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau

PUSH_WORK, PIVOT_WORK, ENTRY_WORK = 200, 2000, 4
# The factors are renewed once the solves have cost this many factorisations, if there are this many updates to shed.
FACTOR_LIFE, MIN_UPDATES = 8, 10


class Push:
    """Pushes the columns of one side's tableau to their levels.

    `coordinate` holds each variable's value, or on the formal side its price. A row's is kept in `rows.value`.

    The coordinates are taken as they come and never computed anew, since an ill-conditioned basis on the way would
    magnify what the equations lack. `entered` and `left` are the variables of the last pivot's column and row.

    `factor_work` is the work of the last factorisation, and `solve_work` that of the solves since. A tableau that has
    just been factorised tells the first itself.
    """

    def __init__(
        self, tableau: WorkingTableau, rows: Axis, columns: Axis, coordinate: Reals, factor_work: int = 0
    ) -> None:
        self.tableau, self.rows, self.columns, self.coordinate = tableau, rows, columns, coordinate
        self.ratio, self.column, self.row = RatioTest(rows, False), Vector(rows.size), Vector(columns.size)
        self.ratio.set_tolerances(FEASIBILITY, CROSSOVER_PIVOT)
        self.pivots = self.solve_work = self.updates = self.repairs = self.entered = self.left = 0
        self.work = self.tableau.take_work()
        self.factor_work = max(factor_work, self.work)
        self.load_rows()
        self.tableau.use_only_columns(zero_flags(self.rows.size + self.columns.size))

    def close(self) -> None:
        """Let the tableau give whole rows again. A push needs none, and spares it the upkeep of the matrix by rows."""
        self.tableau.use_all_columns()

    def load_rows(self) -> None:
        self.rows.load_intervals()
        for r in range(self.rows.size):
            self.rows.value[r] = min(max(self.coordinate[self.rows.variable[r]], self.rows.low[r]), self.rows.high[r])

    def run(self, positions: Ints, first: int, last: int, max_pivots: int, max_work: int) -> int:
        """Push the columns `positions[first:last]`, within these pivots and this work. Return where to go on."""
        max_pivots += self.pivots
        before = self.work
        with cython.nogil:
            while first < last and self.pivots < max_pivots and self.work - before < max_work:
                is_done = self.push(positions[first])
                first += 1 if is_done else 0
                self.count_work()
                if not is_done or self.is_refactorisation_due():
                    self.refactorise()
        return first

    def count_work(self) -> None:
        work = self.tableau.take_work()
        self.solve_work += work
        self.work += PUSH_WORK + ENTRY_WORK * self.column.count + work

    def is_refactorisation_due(self) -> bool:
        """Whether to renew the factors. The tableau's own rule reckons by pivots, but many pushes solve without one."""
        is_slow = self.updates > MIN_UPDATES and 0 < FACTOR_LIFE * self.factor_work < self.solve_work
        return is_slow or self.tableau.is_refactorisation_due()

    def push(self, s: int) -> bool:
        """Move the variable of column s to its level, or into the basis. Return False to retry after a refactorisation.

        A pivot that is unstable even on fresh factors is left out, for the loop to mend.
        """
        v, level = self.columns.variable[s], self.columns.level(s)
        offset = self.coordinate[v] - level
        if offset == 0.0:
            return True
        direction = -1 if offset > 0.0 else 1
        self.tableau.column(s, 1.0, self.column)
        step, r = max(self.ratio.long_step(self.column, direction, 0.0, abs(offset)), 0.0), self.ratio.leaving
        if r < 0:
            self.move_rows(offset)
            self.coordinate[v] = level
            return True
        element = -direction * self.ratio.leaving_alpha
        if not abs(element - self.tableau.element_by_row(r, s, self.row)) <= PIVOT_AGREEMENT * abs(element):
            return self.updates == 0
        self.move_rows(-direction * step)
        self.coordinate[v] += direction * step
        self.exchange(r, s, element, direction)
        return True

    def move_rows(self, factor: float) -> None:
        for k in range(self.column.count):
            r = self.column.index[k]
            value = self.rows.value[r] + factor * self.column.value[k]
            self.rows.value[r] = min(max(value, self.rows.low[r]), self.rows.high[r])

    def exchange(self, r: int, s: int, element: float, direction: int) -> None:
        """Pivot at (r, s). The entering variable has not reached its level, so it takes the piece before that one."""
        self.entered, self.left = self.columns.variable[s], self.rows.variable[r]
        self.rows.stairs.climb(self.entered, -direction)
        self.rows.stairs.climb(self.left, -direction if element > 0.0 else direction)
        self.tableau.pivot(r, s, element)
        self.rows.load_interval(r)
        self.rows.value[r], self.coordinate[self.left] = self.coordinate[self.entered], self.columns.level(s)
        self.pivots += 1
        self.updates += 1
        self.work += PIVOT_WORK

    def refactorise(self) -> None:
        """Refactorise the tableau. If that repairs the basis, some columns may be off their levels again."""
        self.updates = 0
        for r in range(self.rows.size):
            self.coordinate[self.rows.variable[r]] = self.rows.value[r]
        if self.tableau.refactorise():
            self.repairs += 1
            self.rows.sync_statuses()
            self.columns.sync_statuses()
            self.rows.stairs.move_nonbasics_to_finite_bounds()
            self.load_rows()
        self.factor_work, self.solve_work = self.tableau.take_work(), 0
        self.work += self.factor_work
