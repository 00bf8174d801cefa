"""Farkas's inequality, with a bound on all rounding: no point that floats can hold satisfies the model as written.

Multipliers v of the rows of a matrix M give each variable of z = (x, M x) a *weight*, w = (-M'v, v), and w'z = 0 for
every x. Within the bounds w'z is least with each z_k at its limit, as in strict.py. If that least value, the *gap*, is
positive, then no z lies within the bounds. An absent bound counts as 2**1024, which is more than any float.

So a weight toward an absent bound must be smaller than about 1e-308. Floats leave 1e-17 in a sum that should cancel,
and that is why a vector that `holds_nearby` is not yet `proven`. The sums that cancel are taken as equations, and
exact_sums.py corrects the multipliers until they hold to over 300 digits. The other sums are far enough from zero that
floats can bound them. A true contradiction stays as the digits grow, and a false one shrinks with them.

All this rests on each float of a model being the nearest to the number that was written, as the readers make it.
"""

from __future__ import annotations

from math import inf, log2

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import COLLAPSED, FLOAT_BITS, MIN_TERM, ROUND_OFF, STRICT_SHARE
from formalsimplex.proof.refusals import ACCEPTED, NO_CONTRADICTION, NOT_EXACT, OUT_OF_RANGE, WRONG_WEIGHT

if not cython.compiled:
    from formalsimplex.base.accurate import sum_error
    from formalsimplex.base.arrays import GivenReals, Ints
    from formalsimplex.base.workspace import spare_ints, zero_flags
    from formalsimplex.proof.exact_sums import ExactSums
    from formalsimplex.proof.integer_matrix import IntegerMatrix

SPARE_BITS = 20  # Equations that depend on others gather the errors of many.
FIRST_BITS = 60  # Once the corrections have come this far, it is known where they lead.
MAX_PASSES = 6  # Corrected multipliers may cancel in other sums. One pass is usual.


class FarkasCheck:
    """After `holds_nearby`, `weights` holds w, `sizes` the size of each sum, and `gap` the contradiction.

    After a refusal `refusal` is one of refusals.py, about entry `culprit` of z, and `amount` says by how much.
    """

    def __init__(self, integers: IntegerMatrix) -> None:
        self.integers, (rows, self.columns) = integers, integers.matrix.shape
        self.start, self.row, self.entry = integers.matrix[1:]
        self.count = rows + self.columns
        self.refusal, self.culprit, self.amount, self.gap, self.gap_size = ACCEPTED, 0, 0.0, 0.0, 0.0

    def load(self, lower: GivenReals, upper: GivenReals, cost: GivenReals) -> None:
        """The bounds cover all of z. The gap is lowered by `cost @ v`, which is for rays."""
        self.lower, self.upper, self.cost = lower, upper, cost
        if not len(self.lower) == len(self.upper) == self.count == self.columns + len(self.cost):
            raise ValueError("each variable needs two bounds, and each row a cost")

    def holds_nearby(self, multipliers: GivenReals, least: float) -> bool:
        """Is the gap positive if the sums that cancel count as zero? That is true of a model within 1e-13 of this.

        Multipliers that are below `least`, or call for an absent bound, are dropped first.
        """
        if len(multipliers) != self.count - self.columns:
            raise ValueError("there must be a multiplier for each row")
        self.weight = self.weights = np.empty(self.count)
        self.size = self.sizes = np.empty(self.count)
        self.refusal = ACCEPTED
        for i in range(len(multipliers)):
            k, given = self.columns + i, multipliers[i]
            if not abs(given) < inf:
                return self.refuse(OUT_OF_RANGE, 0, 0.0)
            self.weight[k] = 0.0 if abs(given) < least or abs(self.limit(k, given)) == inf else given + 0.0
            self.size[k] = abs(self.weight[k])
        for j in range(self.columns):
            if not self.sum_column(j):
                return self.refuse(OUT_OF_RANGE, 0, 0.0)
        return self.contradicts()

    def sum_column(self, j: int) -> bool:
        """With the rounding of the additions carried along, so that only the products' is left. False out of range."""
        total, error, size = 0.0, 0.0, 0.0
        for k in range(self.start[j], self.start[j + 1]):
            multiplier = self.weight[self.columns + self.row[k]]
            if multiplier != 0.0:
                before, term = total, -self.entry[k] * multiplier
                if min(abs(term), abs(self.entry[k])) < MIN_TERM:
                    return False
                total += term
                error += sum_error(before, term, total)
                size += abs(term)
        self.weight[j], self.size[j] = total + error, size
        return size < inf

    def contradicts(self) -> bool:
        self.gap = self.gap_size = 0.0
        for k in range(self.count):
            if not self.cancels(k):
                limit = self.limit(k, self.weight[k])
                if abs(limit) == inf:
                    return self.refuse(WRONG_WEIGHT, k, self.weight[k])
                self.gap += self.weight[k] * limit
                self.gap_size += self.size[k] * abs(limit)
        for i in range(len(self.cost)):
            self.gap -= self.cost[i] * self.weight[self.columns + i]
            self.gap_size += abs(self.cost[i] * self.weight[self.columns + i])
        return self.gap > STRICT_SHARE * self.gap_size + MIN_TERM or self.refuse(NO_CONTRADICTION, 0, self.gap)

    def is_proven(self) -> bool:
        """Are there multipliers beside the last that held nearby, whose gap is positive for the model itself?"""
        for _ in range(MAX_PASSES):
            equations = self.choose_equations()
            if not len(equations):
                return self.least_gap(0.0, 0.0) > 0.0 or self.refuse(NOT_EXACT, 0, 0.0)
            bits = FLOAT_BITS + SPARE_BITS + max(log2(self.size_of(equations)) - log2(self.gap), 0.0)
            sums = ExactSums(self.integers, equations, self.weights[self.columns :], int(bits))
            if self.closes(sums, equations):
                return True
            if not (sums.moved > ROUND_OFF and self.holds_nearby(sums.corrected(COLLAPSED), 0.0)):
                break
        return self.refuse(NOT_EXACT, 0, 0.0)

    def closes(self, sums: ExactSums, equations: Ints) -> bool:
        """Correct the multipliers, unless they have to move so far that the floats no longer bound the other sums."""
        if self.least_gap(0.0, self.harm(sums, equations)) > 0.0:
            return True
        if not (sums.refine(FIRST_BITS) and self.least_gap(sums.moved, 0.0) > 0.0 and sums.refine(sums.bits)):
            return False
        return self.least_gap(sums.moved, self.harm(sums, equations)) > 0.0

    def choose_equations(self) -> Ints:
        """The sums that cancel, but for those of columns whose two bounds keep round-off from mattering."""
        self.is_equation, equations, cancelling, count = zero_flags(self.count), spare_ints(self.columns), 0, 0
        for j in range(self.columns):
            cancelling += 1 if self.size[j] > 0.0 and self.cancels(j) else 0
        for j in range(self.columns):
            if self.size[j] > 0.0 and self.cancels(j):
                reach = max(abs(self.lower[j]), abs(self.upper[j]))
                if 4.0 * cancelling * (abs(self.weight[j]) + STRICT_SHARE * self.size[j]) * reach >= self.gap:
                    self.is_equation[j], equations[count] = 1, j
                    count += 1
        return equations[:count]

    def wrong_or_cancelling(self) -> Ints:
        """The sums that call for an absent bound, or cancel and so might."""
        found, count = spare_ints(self.columns), 0
        for j in range(self.columns):
            is_open = self.cancels(j) and self.upper[j] - self.lower[j] == inf
            if self.size[j] > 0.0 and (is_open or abs(self.limit(j, self.weight[j])) == inf):
                found[count] = j
                count += 1
        return found[:count]

    def size_of(self, equations: Ints) -> float:
        total = 0.0
        for e in range(len(equations)):
            total += self.size[equations[e]]
        return min(total, 1.0 / MIN_TERM)

    def harm(self, sums: ExactSums, equations: Ints) -> float:
        """The most that what is left of the equations can take from the gap. The factor 2 covers all rounding."""
        total = 0.0
        for e in range(len(equations)):
            j = equations[e]
            total += sums.left_times(e, self.size[j], self.limit(j, -sums.sign(e)))
        return 2.0 * total

    def least_gap(self, moved: float, harm: float) -> float:
        """A lower bound on the gap, if each multiplier is off by the share `moved` and the equations do this harm.

        Each true weight is within `share` of its size from the float. ROUND_OFF is 18 roundings, of which the decimals
        of the entries and bounds, the products and the compensated sums take seven.
        """
        share, total, error, doubt = moved * (1.0 + moved) + ROUND_OFF, 0.0, 0.0, 0.0
        for k in range(self.count):
            if self.size[k] == 0.0 or self.is_equation[k]:
                continue
            weight, limit = self.weight[k], self.limit(k, self.weight[k])
            if abs(weight) <= share * self.size[k]:  # Its sign is in doubt, so either bound may count.
                reach = max(abs(self.lower[k]), abs(self.upper[k]))
                weight, limit = -abs(weight), reach
            before, term = total, weight * limit
            total += term
            error += sum_error(before, term, total)
            doubt += share * self.size[k] * (max(abs(limit), MIN_TERM) if limit != 0.0 else 0.0)
        for i in range(len(self.cost)):
            if self.cost[i] != 0.0:
                before, term = total, -self.cost[i] * self.weight[self.columns + i]
                total += term
                error += sum_error(before, term, total)
                doubt += share * self.size[self.columns + i] * max(abs(self.cost[i]), MIN_TERM)
        least = total + error - (doubt + harm) * (1.0 + self.count * ROUND_OFF) - MIN_TERM
        return least if abs(least) < inf else -inf

    def cancels(self, k: int) -> bool:
        return abs(float(self.weight[k])) <= STRICT_SHARE * float(self.size[k])

    def limit(self, k: int, weight: float) -> float:
        return float(self.lower[k]) if weight > 0.0 else float(self.upper[k])

    def refuse(self, refusal: int, culprit: int, amount: float) -> bool:
        self.refusal, self.culprit, self.amount = refusal, culprit, amount
        return False
