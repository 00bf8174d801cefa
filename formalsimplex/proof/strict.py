"""The strict check: an optimum is exactly right for a model whose every number is within a tiny share of the user's.

Write z = (x, A x) for the columns and rows together. Any multipliers y give the reduced costs p = (c - A'y, y), and
c'x = p'z for every x. Within the bounds, p'z is least with each z_k at its *limit*: the lower bound where p_k > 0 and
the upper where p_k < 0. So p'limit is a lower bound on the objective. An optimum is a feasible x that attains it.

The *size* of a sum is the sum of its terms without their signs. A sum that is wrong by some share of its size is right
once each of its terms moves by that share, so no test here depends on units. A certificate is *cleaned* first, and all
sums are taken from the cleaned vectors: an entry is used or dropped, never both.

W. Oettli and W. Prager, "Compatibility of approximate solution of linear equations with given error bounds for
coefficients and right-hand sides", Numerische Mathematik 6 (1964), 405-409.
"""

from __future__ import annotations

from math import inf
from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import (
    EPSILON,
    FIRST_DROP,
    MIN_TERM,
    ROUND_OFF,
    SECOND_DROP,
    STRICT_GAP,
    STRICT_NOISE,
    STRICT_SHARE,
    STRICT_ZERO,
    VISIBLE,
    VISIBLE_SHARE,
    ZERO_OBJECTIVE_NOISE,
)
from formalsimplex.model.matrix import Matrix
from formalsimplex.proof.refusals import (
    ACCEPTED,
    DUAL_VIOLATION,
    GAP,
    NOISE,
    OUT_OF_RANGE,
    VIOLATION,
    Refusal,
)

if not cython.compiled:
    from formalsimplex.base.accurate import add_row_sums_accurately, subtract_column_sums_accurately
    from formalsimplex.base.arrays import GivenReals, Reals
    from formalsimplex.base.workspace import spare_reals
    from formalsimplex.proof.products import add_row_sums, subtract_column_sums


ATTEMPTS = 4  # As given, with two drops, and as given again, so that a refusal speaks of the vector as it was given.


class StrictCheck:
    """For a minimum. Each check leaves the cleaned z in `values` and p in `reduced_costs`, which the caller may keep.

    After a refusal `refusal` is one of refusals.py, about entry `culprit` of z, and `amount` says by how much.
    """

    def __init__(self, matrix: Matrix) -> None:
        rows, self.columns = matrix.shape
        self.start, self.row, self.entry, self.size = matrix.start, matrix.row, matrix.value, rows + self.columns
        self.value_size, self.reduced_size = spare_reals(self.size), spare_reals(self.size)
        self.least_entry = self.find_least_entry()
        self.refusal, self.culprit, self.amount, self.worst, self.worst_amount = ACCEPTED, 0, 0.0, 0, 0.0
        self.objective = self.violation = self.dual_violation = self.gap = self.noise = 0.0

    def find_least_entry(self) -> float:
        least = 1.0
        for k in range(len(self.entry)):
            least = min(least, abs(self.entry[k]))
        return least

    def load(self, cost: GivenReals, lower: GivenReals, upper: GivenReals, offset: float) -> None:
        """Each array covers all of z."""
        self.cost, self.lower, self.upper, self.offset = cost, lower, upper, offset
        if not len(self.cost) == len(self.lower) == len(self.upper) == self.size:
            raise ValueError("each variable needs a cost and two bounds")

    def optimum(self, x: GivenReals, y: GivenReals) -> bool:
        """Is x feasible, and do the duals y prove that no point is better? All is measured even after a refusal."""
        self.refusal = ACCEPTED
        has_point = self.holds_point(x)
        is_dual_feasible = self.holds_duals(y)
        return self.closes_gap() and has_point and is_dual_feasible

    def point(self, x: GivenReals) -> bool:
        self.refusal = ACCEPTED
        return self.holds_point(x)

    def holds_point(self, x: GivenReals) -> bool:
        """As it is, or else without its smallest entries, which may be round-off."""
        if len(x) != self.columns:
            raise ValueError("a point needs a value for each column")
        self.value = self.values = np.empty(self.size)
        for attempt in range(ATTEMPTS):
            if attempt == 1 and not _has_droppable(x):
                break
            if not self.sum_rows(x, _least_kept(x, attempt)):
                return self.refuse(OUT_OF_RANGE, 0, 0.0)
            if self.rows_hold():
                return True
        return self.refuse(VIOLATION, self.worst, self.worst_amount)

    def holds_duals(self, y: GivenReals) -> bool:
        if len(y) != self.size - self.columns:
            raise ValueError("there must be a multiplier for each row")
        self.reduced_cost = self.reduced_costs = np.empty(self.size)
        for attempt in range(ATTEMPTS):
            if attempt == 1 and not _has_droppable(y):
                break
            if not self.sum_columns(y, _least_kept(y, attempt)):
                return self.refuse(OUT_OF_RANGE, 0, 0.0)
            if self.duals_hold():
                return True
        return self.refuse(DUAL_VIOLATION, self.worst, self.worst_amount)

    def limit(self, k: int, reduced_cost: float) -> float:
        return float(self.lower[k]) if reduced_cost > 0.0 else float(self.upper[k])

    def sum_rows(self, x: GivenReals, least: float) -> bool:
        """Drop the entries below `least`, clip the rest to their bounds, and take the activities from that."""
        n = self.columns
        for j in range(n):
            self.value[j] = min(max(0.0 if abs(x[j]) < least else x[j], self.lower[j]), self.upper[j]) + 0.0
            self.value_size[j] = abs(self.value[j]) + 0.0 * x[j]  # Clipping must not hide a NaN.
        self.value[n:] = 0.0
        self.value_size[n:] = 0.0
        add_row_sums(self.start, self.row, self.entry, self.value[:n], self.value[n:], self.value_size[n:])
        if _largest(self.value_size, self.size) * ROUND_OFF > 0.01 * VISIBLE:  # Round-off could hide a violation.
            self.value[n:] = 0.0
            add_row_sums_accurately(self.start, self.row, self.entry, self.value, self.value[n:])
        return self.is_in_range(self.value, 0, n, self.value_size)

    def rows_hold(self) -> bool:
        """Leave the row that is furthest beyond what it is allowed in `worst`."""
        self.violation, worst = 0.0, 0.0
        for k in range(self.columns, self.size):
            violation = max(self.lower[k] - self.value[k], self.value[k] - self.upper[k])
            if violation > 0.0:
                self.violation = max(self.violation, violation)
                allowed = min(STRICT_SHARE * self.value_size[k], VISIBLE + VISIBLE_SHARE * abs(self.value[k]))
                if violation - allowed > worst:
                    worst, self.worst, self.worst_amount = violation - allowed, k, violation
        return worst == 0.0

    def sum_columns(self, y: GivenReals, least: float) -> bool:
        """Drop the multipliers that are below `least` or call for an absent bound, and price out with the rest."""
        n = self.columns
        for i in range(len(y)):
            self.reduced_cost[n + i] = 0.0 if abs(y[i]) < least or abs(self.limit(n + i, y[i])) == inf else y[i] + 0.0
            self.reduced_size[n + i] = abs(self.reduced_cost[n + i]) + 0.0 * y[i]
        for j in range(n):
            self.reduced_cost[j] = self.cost[j] + 0.0
            self.reduced_size[j] = abs(self.reduced_cost[j])
        subtract_column_sums(
            self.start, self.row, self.entry, self.reduced_cost[n:], self.reduced_cost, self.reduced_size
        )
        if _largest(self.reduced_size, n) * ROUND_OFF > 0.01 * VISIBLE:
            for j in range(n):
                self.reduced_cost[j] = self.cost[j] + 0.0
            subtract_column_sums_accurately(self.start, self.row, self.entry, self.reduced_cost[n:], self.reduced_cost)
        return self.is_in_range(self.reduced_cost, n, self.size, self.reduced_size)

    def duals_hold(self) -> bool:
        """A reduced cost is wrong if it calls for an absent bound."""
        self.dual_violation, worst = 0.0, 0.0
        for j in range(self.columns):
            if self.reduced_cost[j] != 0.0 and abs(self.limit(j, self.reduced_cost[j])) == inf:
                self.dual_violation = max(self.dual_violation, abs(self.reduced_cost[j]))
                allowed = min(STRICT_SHARE * self.reduced_size[j], VISIBLE + VISIBLE_SHARE * abs(self.cost[j]))
                if abs(self.reduced_cost[j]) - allowed > worst:
                    worst, self.worst, self.worst_amount = abs(self.reduced_cost[j]) - allowed, j, self.reduced_cost[j]
        return worst == 0.0

    def is_in_range(self, vector: Reals, first: int, last: int, sizes: Reals) -> bool:
        """No sum has overflowed, and no term of one can have underflowed."""
        for k in range(first, last):
            if vector[k] != 0.0 and abs(vector[k]) * self.least_entry < MIN_TERM:
                return False
        for k in range(self.size):
            if not sizes[k] < inf:
                return False
        return True

    def closes_gap(self) -> bool:
        """The duality gap is p'(z - limit), with no term allowed to cancel another."""
        linear, gap, size, worst, culprit = 0.0, 0.0, 0.0, 0.0, 0
        for k in range(self.size):
            linear += self.cost[k] * self.value[k]
            size += abs(self.cost[k] * self.value[k] if k < self.columns else self.reduced_cost[k] * self.value_size[k])
            term = abs(self.reduced_cost[k]) * self.distance(k) if self.reduced_cost[k] != 0.0 else 0.0
            gap += term
            if term > worst:
                worst, culprit = term, k
        self.objective, self.gap, self.noise = linear + self.offset, gap, EPSILON * size
        scale = min(abs(linear), abs(self.objective))
        if not scale + gap + size < inf:
            return self.refuse(OUT_OF_RANGE, 0, 0.0)
        if (gap <= STRICT_GAP * scale and self.noise <= STRICT_NOISE * scale) or self.is_zero_objective(scale):
            return True
        return self.refuse(GAP, culprit, gap) if gap > STRICT_GAP * scale else self.refuse(NOISE, 0, self.noise)

    def distance(self, k: int) -> float:
        """Over which a reduced cost counts. One that is zero for a nearby cost counts as that change of cost does."""
        distance = abs(self.value[k] - self.limit(k, self.reduced_cost[k]))
        if k < self.columns and (distance == inf or abs(self.reduced_cost[k]) <= STRICT_ZERO * self.reduced_size[k]):
            return float(min(distance, abs(self.value[k])))
        return float(distance)

    def is_zero_objective(self, objective: float) -> bool:
        """Nothing is a small share of 0. So an optimum of 0 may be off by round-off, if the duals do not magnify it."""
        if max(objective, self.gap) > ZERO_OBJECTIVE_NOISE * self.noise or self.noise > STRICT_GAP:
            return False
        return self.noise <= STRICT_SHARE * _largest(self.cost, self.columns) * _largest(self.value, self.columns)

    def reason(self) -> Refusal:
        return Refusal(self.refusal, self.culprit, self.amount)

    def refuse(self, refusal: int, culprit: int, amount: float) -> bool:
        """The first refusal is the one that is kept."""
        if self.refusal == ACCEPTED:
            self.refusal, self.culprit, self.amount = refusal, culprit, amount
        return False


def strict_check(form: Any) -> StrictCheck:
    """The check for anything with a `matrix`, an `offset`, and a `cost`, `lower` and `upper` for all of z."""
    check = StrictCheck(form.matrix)
    check.load(form.cost, form.lower, form.upper, form.offset)
    return check


def _has_droppable(vector: GivenReals) -> bool:
    least = SECOND_DROP * _largest(vector, len(vector))
    for k in range(len(vector)):
        if 0.0 < abs(vector[k]) < least:
            return True
    return False


def _least_kept(vector: GivenReals, attempt: int) -> float:
    if attempt == 1 or attempt == 2:
        return (FIRST_DROP if attempt == 1 else SECOND_DROP) * _largest(vector, len(vector))
    return 0.0


def _largest(vector: GivenReals, count: int) -> float:
    largest = 0.0
    for k in range(count):
        largest = max(largest, abs(vector[k]))
    return largest
