"""Mend the last digits of a postsolved optimum, without a factorisation.

Postsolve takes each value from one row and each dual from one column. If large terms cancel there, the result is too
coarse for another line whose terms are small, and the strict check refuses it. Taken from that line instead, the number
suits both: the change is nothing beside the large terms.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.tolerances import PRESOLVE_FEASIBILITY, STRICT_SHARE, VISIBLE, VISIBLE_SHARE
from formalsimplex.model.standard_form import Point, StandardForm

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints, spare_reals
    from formalsimplex.prepare.presolve.lines import MatrixLines, difference

MARGIN = 0.5  # A sum is mended once it misses by this share of what the check allows, whose own sums round differently.
GROWTH = 2.0  # A miss may pass on to a line of the same size, as along x = y = z, but not to a much smaller one.


def with_digits_mended(form: StandardForm, point: Point) -> Point:
    """Return the point with its basic columns' values, and its nonbasic rows' duals, moved by round-off.

    The rows' activities and the columns' reduced costs stay as they were, since the check computes its own.
    """
    mending = Mending(form, point)
    mending.run()
    columns, terms = form.matrix.shape[1], np.asarray(mending.terms)
    values = np.concatenate((terms[:columns], point.values[columns:]))
    return Point(point.statuses, values, np.concatenate((point.reduced_costs[:columns], terms[columns:])))


class Mending:
    """Rows and columns alike are sums of `value * terms[other]` that must lie between `low` and `high`.

    `terms` holds the columns' values and the rows' duals, so a row's sum is its activity and a column's its price.
    """

    def __init__(self, form: StandardForm, point: Point) -> None:
        self.lines = MatrixLines(form.matrix)
        statuses, is_row = point.statuses, np.arange(self.lines.count) >= self.lines.columns
        at_lower, at_upper, is_fixed = statuses == AT_LOWER, statuses == AT_UPPER, form.lower == form.upper
        self.terms = np.where(is_row, point.reduced_costs, point.values)
        least_price = np.where(at_lower | is_fixed, -inf, form.cost)
        most_price = np.where(at_upper | is_fixed, inf, form.cost)
        self.low = np.where(is_row, np.where(at_upper, form.upper, form.lower), least_price)
        self.high = np.where(is_row, np.where(at_lower, form.lower, form.upper), most_price)
        self.may_move = ((statuses == BASIC) != is_row).astype(np.int8)
        self.sums, self.sizes = spare_reals(self.lines.count), spare_reals(self.lines.count)
        # A line is listed once at the start, and once for each move of one of its terms.
        self.pending, self.pending_count = spare_ints(self.lines.count + self.lines.used), 0
        self.reads_left = self.lines.used  # More would cost as much as the factorisation that this is to spare.

    def run(self) -> None:
        """Mend each line that misses its interval, and then those that this upsets. No term moves twice."""
        for line in range(self.lines.count):
            self._measure(line)
        while self.pending_count > 0 and self.reads_left > 0:
            self.pending_count -= 1
            line = self.pending[self.pending_count]
            if self._miss(line) != 0:
                self._mend(line)

    def _measure(self, line: int) -> None:
        lines, total, size = self.lines, 0.0, 0.0
        for k in range(lines.start[line], lines.end[line]):
            total += lines.value[k] * self.terms[lines.other[k]]
            size += abs(lines.value[k] * self.terms[lines.other[k]])
        self.sums[line], self.sizes[line] = total, size
        self._list(line)

    def _list(self, line: int) -> None:
        if self._miss(line) != 0:
            self.pending[self.pending_count] = line
            self.pending_count += 1

    def _miss(self, line: int) -> float:
        """What the line's sum lacks. Zero if that is too little to matter, or too much to be round-off."""
        miss = min(max(self.sums[line], self.low[line]), self.high[line]) - self.sums[line]
        allowed = MARGIN * min(STRICT_SHARE * self.sizes[line], VISIBLE + VISIBLE_SHARE * abs(self.sums[line]))
        return float(miss) if allowed < abs(miss) < PRESOLVE_FEASIBILITY * (1 + self.sizes[line]) else 0.0

    def _mend(self, line: int) -> None:
        """Make up for the line's miss with the term that upsets the other lines least, if one does little harm."""
        lines, miss = self.lines, self._miss(line)
        best, least_harm = -1, GROWTH * abs(miss) / (self.sizes[line] + abs(miss))
        self.reads_left -= lines.crossing_length(line)
        for k in range(lines.start[line], lines.end[line]):
            if self.may_move[lines.other[k]]:
                harm = self._harm(lines.other[k], miss / lines.value[k], line)
                if harm < least_harm:
                    best, least_harm = k, harm
        if best >= 0:
            self._move(lines.other[best], miss / lines.value[best])

    def _harm(self, term: int, step: float, mended: int) -> float:
        """The worst miss of the term's other lines after this step, as a share of the line's size."""
        lines, harm = self.lines, 0.0
        for k in range(lines.start[term], lines.end[term]):
            line, change = lines.other[k], lines.value[k] * step
            miss = max(self.low[line] - self.sums[line] - change, self.sums[line] + change - self.high[line])
            if line != mended and miss > 0:
                harm = max(harm, miss / (self.sizes[line] + abs(change)))
        return harm

    def _move(self, term: int, step: float) -> None:
        lines, old = self.lines, self.terms[term]
        self.terms[term], self.may_move[term] = difference(old, -step), False
        for k in range(lines.start[term], lines.end[term]):
            self.sums[lines.other[k]] += lines.value[k] * (self.terms[term] - old)
            self._list(lines.other[k])
