"""The true objective and the infeasibility after each iteration, at a cost that follows the iteration's own.

The loop works with perturbed costs and bounds, and in phase 1 with others altogether. So a trace needs a second basic
solution, for the true ones. An iteration leaves that solution on the equations, and only a few of the nonbasic
variables off their bounds: the one that has left, and those that have flipped. One FTRAN puts them back.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_UPPER

if not cython.compiled:
    from formalsimplex.base.workspace import zero_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.side import Side

ALWAYS_ANEW = 200  # Variables. So small a model may be checked by hand, where the round-off of updates would show.


class Tracker:
    """Keeps the true objective and infeasibility of a running side.

    `value` is the true basic solution by variable. `distance` is each row's share of the objective of phase 1.
    """

    def __init__(self, side: Side) -> None:
        self.loop, self.primal, self.stairs = side.loop, side.primal, side.stairs
        self.is_primal, self.in_first_phase = side.is_primal, side.phase == 1
        self.value, self.distance = zero_reals(len(self.stairs.status)), zero_reals(self.loop.rows.size)
        self.moves, self.response = Vector(side.nonbasic.size), Vector(side.basic.size)
        self.objective = self.infeasibility = 0.0
        self.updates = self.flips = -1

    def follow(self) -> None:
        """Bring them up to date after an iteration: anew after a refactorisation or a flip outside the loop."""
        if self.loop.updates == self.updates + 1 and self.flips == self.stairs.flips and len(self.value) > ALWAYS_ANEW:
            self.update()
        else:
            self.compute()
        self.updates, self.flips = self.loop.updates, self.stairs.flips
        self.primal.take_work()  # A trace must not steer the solve.

    def compute(self) -> None:
        self.value[:] = 0.0
        self.distance[:] = 0.0
        self.objective = self.infeasibility = 0.0
        for j in range(len(self.primal.column_variables)):
            self.move_to_bound(j)
        self.move_basics()
        for i in range(self.loop.rows.size if self.in_first_phase else 0):
            self.measure(i)

    def update(self) -> None:
        self.move_to_bound(self.loop.entering if self.is_primal else self.loop.leaving)
        for k in range(0 if self.is_primal else self.loop.passed.count):
            self.move_to_bound(self.loop.passed.index[k])
        self.move_basics()
        for k in range(self.loop.column.count if self.in_first_phase else 0):
            self.measure(self.loop.column.index[k])

    def move_to_bound(self, j: int) -> None:
        v = self.primal.column_variables[j]
        lower, upper = self.stairs.true_lower[v], self.stairs.true_upper[v]
        bound = lower if lower > -inf else 0.0
        if upper < inf and (lower == -inf or self.stairs.status[v] == AT_UPPER):
            bound = upper
        if bound != self.value[v]:
            self.moves.append(j, bound - self.value[v])
            self.objective += self.stairs.true_cost[v] * (bound - self.value[v])
            self.value[v] = bound

    def move_basics(self) -> None:
        self.primal.times(self.moves, -1.0, self.response)
        self.moves.clear()
        for k in range(self.response.count):
            v = self.primal.row_variables[self.response.index[k]]
            self.value[v] += self.response.value[k]
            self.objective += self.stairs.true_cost[v] * self.response.value[k]

    def measure(self, i: int) -> None:
        slope, low, high = self.loop.rows.level(i), self.loop.rows.low[i], self.loop.rows.high[i]
        distance = abs(slope * (self.loop.rows.value[i] - (low if abs(low) < inf else high))) if slope != 0.0 else 0.0
        self.infeasibility = max(self.infeasibility + distance - self.distance[i], 0.0)
        self.distance[i] = distance
