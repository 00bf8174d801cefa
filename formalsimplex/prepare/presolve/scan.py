"""A quick count of the lines at which a reduction could start, taken from the model's own arrays.

A presolve matrix takes several times the memory of the model's. Dense models and plain networks offer nothing to
remove, and this finds that out in two passes over their entries.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

import numpy as np

from formalsimplex.base.tolerances import PRESOLVE_CANCELLATION
from formalsimplex.model.standard_form import StandardForm

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import zero_ints, zero_reals
    from formalsimplex.prepare.presolve.duplicates import cell_of, fingerprint, random_weights
    from formalsimplex.prepare.presolve.lines import Ranges
    from formalsimplex.prepare.presolve.presolve_matrix import at_most

# One reduction leads to the next, so even this small a share of the rows or of the columns is worth following up.
PROMISING_SHARE = 0.005
# Sorting the fingerprints of this many columns tells the share of duplicates among any number.
SAMPLE_SIZE = 20_000


def is_promising(form: StandardForm) -> bool:
    rows, columns = form.matrix.shape
    enough_rows, enough_columns = PROMISING_SHARE * rows, PROMISING_SHARE * columns
    scan = Scan(form)
    if scan.plain_columns() > min(enough_rows, enough_columns):
        return True
    scan.sum_rows()
    thinning = 1 + columns // SAMPLE_SIZE
    return (
        scan.reducible_rows() > enough_rows
        or scan.free_columns() > enough_rows
        or _repeats(scan.row_fingerprints()) > enough_rows
        or scan.dominated_columns() > enough_columns
        or thinning * _repeats(scan.column_fingerprints(thinning)) > enough_columns
    )


def _repeats(fingerprints: Reals) -> int:
    ordered = np.asarray(fingerprints)
    ordered.sort()
    return int(np.count_nonzero(np.diff(ordered) < PRESOLVE_CANCELLATION))


class Scan:
    def __init__(self, form: StandardForm) -> None:
        (self.rows, self.columns), self.start, self.row, self.value = form.matrix
        self.cost, self.lower, self.upper = form.cost, form.lower, form.upper
        self.lengths = zero_ints(self.rows)
        self.activity = Ranges(self.lower, self.upper)

    def plain_columns(self) -> int:
        """Count the fixed, empty and singleton columns."""
        count = 0
        for column in range(self.columns):
            if self.start[column + 1] - self.start[column] <= 1 or self.lower[column] == self.upper[column]:
                count += 1
        return count

    def sum_rows(self) -> None:
        for k in range(len(self.row)):
            self.lengths[self.row[k]] += 1
        self.activity.measure_rows(self.start, self.row, self.value)

    def reducible_rows(self) -> int:
        """Count the singleton, redundant and forcing rows, and the doubleton equations."""
        count = 0
        for i in range(self.rows):
            row = self.columns + i
            lower, upper = self.lower[row], self.upper[row]
            least, most = self.activity.least(row), self.activity.most(row)
            is_short = self.lengths[i] <= (2 if lower == upper else 1)
            is_redundant = at_most(lower, least) and at_most(most, upper)
            if is_short or is_redundant or at_most(upper, least) or at_most(most, lower):
                count += 1
        return count

    def free_columns(self) -> int:
        count = 0
        for column in range(self.columns):
            if self._is_implied(column, -1.0) and self._is_implied(column, 1.0):
                count += 1
        return count

    def _is_implied(self, column: int, direction: float) -> bool:
        if (self.upper[column] if direction > 0 else -self.lower[column]) == inf:
            return True
        width = self.upper[column] - self.lower[column]
        for k in range(self.start[column], self.start[column + 1]):
            row, rate = self.columns + self.row[k], direction * self.value[k]
            if abs(rate) * width > (self.activity.room_up[row] if rate > 0 else self.activity.room_down[row]):
                return True
        return False

    def dominated_columns(self) -> int:
        count = 0
        for column in range(self.columns):
            cost = self.cost[column]
            if (cost >= 0 and self._is_unopposed(column, -1.0)) or (cost <= 0 and self._is_unopposed(column, 1.0)):
                count += 1
        return count

    def _is_unopposed(self, column: int, direction: float) -> bool:
        for k in range(self.start[column], self.start[column + 1]):
            row = self.columns + self.row[k]
            if self.upper[row] < inf if direction * self.value[k] > 0 else self.lower[row] > -inf:
                return False
        return True

    def row_fingerprints(self) -> Reals:
        weights, totals, sizes = random_weights(self.columns), zero_reals(self.rows), zero_reals(self.rows)
        for column in range(self.columns):
            weight = weights[column]
            for k in range(self.start[column], self.start[column + 1]):
                totals[self.row[k]] += weight * self.value[k]
                sizes[self.row[k]] += weight * weight * abs(self.value[k])
        for i in range(self.rows):
            totals[i] = fingerprint(totals[i], sizes[i])
        return totals

    def column_fingerprints(self, thinning: int) -> Reals:
        """The fingerprints of one column in `thinning`, chosen by fingerprint so that duplicates stay together."""
        weights, sample = random_weights(self.rows), zero_reals(self.columns)
        count = 0
        for column in range(self.columns):
            total, size = 0.0, 0.0
            for k in range(self.start[column], self.start[column + 1]):
                weight = weights[self.row[k]]
                total += weight * self.value[k]
                size += weight * weight * abs(self.value[k])
            sample[count] = fingerprint(total, size)
            count += 1 if cell_of(sample[count]) % thinning == 0 else 0
        return sample[:count]
