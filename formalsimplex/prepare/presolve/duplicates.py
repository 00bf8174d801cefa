"""Lines that are multiples of each other, found by a fingerprint that neither scale nor the entries' order changes.

Of two such rows one takes over the bounds of the other. Two such columns merge if their costs are in the same ratio;
otherwise the dearer may be dominated.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.base.tolerances import PRESOLVE_CANCELLATION, PRESOLVE_SCALE_GAP

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import spare_ints, spare_reals, zero_ints
    from formalsimplex.prepare.presolve.lines import difference
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, mirrored
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column
    from formalsimplex.prepare.presolve.singleton_columns import merge
    from formalsimplex.prepare.presolve.singleton_rows import pass_bounds

# A linear congruential generator. Its modulus is a power of two, so that it needs no division.
MULTIPLIER = 1103515245
MASK = 2**32 - 1
# Fingerprints lie in [0, 1]. The cells are wide enough that round-off hardly ever parts equal ones.
CELLS = 2.0**30
# A line that meets this many others in the table is given up, so that no model makes the search quadratic.
MAX_PROBES = 8


def random_weights(count: int) -> Reals:
    """Pseudo-random numbers in [1, 2), the same ones every time."""
    weights = spare_reals(count)
    state = MULTIPLIER
    for k in range(count):
        state = (state * MULTIPLIER + 1) & MASK
        weights[k] = 1.0 + state * (1.0 / MASK)
    return weights


def fingerprint(total: float, size: float) -> float:
    """A number in [0, 1] that is equal for lines that are multiples of each other.

    `total` and `size` are the sums of `w a` and `w w |a|` over a line's entries a, with the crossing lines' weights w.
    """
    return abs(total) / size if 0 < size < inf else 0.0


def cell_of(fingerprint: float) -> int:
    return int(fingerprint * CELLS)


def reduce_duplicate_rows(lp: PresolveMatrix) -> None:
    Search(lp).go_through(lp.lines.columns, lp.lines.count)


def reduce_duplicate_columns(lp: PresolveMatrix) -> None:
    Search(lp).go_through(0, lp.lines.columns)


class Search:
    def __init__(self, lp: PresolveMatrix) -> None:
        self.lp, self.lines = lp, lp.lines

    def go_through(self, first: int, stop: int) -> None:
        """Reduce the duplicates among all rows or all columns. No line's fingerprint changes when another goes."""
        lines, count = self.lines, 0
        self.first_crossing = 0 if first else stop
        self.weights = random_weights(lines.count - (stop - first))
        self.found, self.fingerprints = spare_ints(stop - first), spare_reals(stop - first)
        for line in range(first, stop):
            if not lines.removed[line] and lines.end[line] > lines.start[line]:
                self.found[count], self.fingerprints[count] = line, self._fingerprint(line)
                count += 1
        # Open addressing, at most a quarter full. A slot holds one more than a position in `found`, or zero.
        self.table = zero_ints(1 << int(4 * count).bit_length())
        for position in range(count):
            self._look_up(position)

    def _fingerprint(self, line: int) -> float:
        lines = self.lines
        total, size = 0.0, 0.0
        for k in range(lines.start[line], lines.end[line]):
            weight = self.weights[lines.other[k] - self.first_crossing]
            total += weight * lines.value[k]
            size += weight * weight * abs(lines.value[k])
        return fingerprint(total, size)

    def _look_up(self, position: int) -> None:
        line, own = self.found[position], self.fingerprints[position]
        for probe in range(MAX_PROBES):
            slot = (cell_of(own) + probe) & (len(self.table) - 1)
            earlier = self.table[slot] - 1
            if earlier >= 0 and abs(self.fingerprints[earlier] - own) < PRESOLVE_CANCELLATION:
                self._reduce_pair(self.found[earlier], line)
                if self.lines.removed[line]:
                    return
                earlier = -1 if self.lines.removed[self.found[earlier]] else earlier
            if earlier < 0:
                self.table[slot] = position + 1
                return

    def _reduce_pair(self, earlier: int, line: int) -> None:
        ratio = self.lines.ratio(line, earlier)
        if not 1 / PRESOLVE_SCALE_GAP < abs(ratio) < PRESOLVE_SCALE_GAP:
            return
        if line < self.lines.columns:
            _reduce_columns(self.lp, earlier, line, ratio)
        elif pass_bounds(self.lp, earlier, line, ratio, 0.0) is not None:
            drop_row(self.lp, line)


def _reduce_columns(lp: PresolveMatrix, first: int, second: int, ratio: float) -> None:
    """Merge two parallel columns, or fix the dearer one if it is dominated.

    Their reduced costs are tied: `reduced_cost[second] = ratio * reduced_cost[first] + surcharge`.
    """
    surcharge = difference(lp.cost[second], ratio * lp.cost[first])
    if surcharge == 0:
        if _can_merge(lp, first, second, ratio):
            merge(lp, first, second, ratio)
    elif not _fix_dearer(lp, first, second, ratio, surcharge):
        _fix_dearer(lp, second, first, 1 / ratio, -surcharge / ratio)


def _can_merge(lp: PresolveMatrix, first: int, second: int, ratio: float) -> bool:
    """Whether postsolve will be able to split the sum of two columns again.

    A free sum may end nonbasic at zero, and then the two must be able to rest where they add up to that.
    """
    has_lower = lp.has_bound(first, AT_LOWER) and lp.has_bound(second, mirrored(AT_LOWER, ratio))
    has_upper = lp.has_bound(first, AT_UPPER) and lp.has_bound(second, mirrored(AT_UPPER, ratio))
    at_rest = lp.bound(first, lp.resting_place(first)) + ratio * lp.bound(second, lp.resting_place(second))
    return has_lower or has_upper or at_rest == 0


def _fix_dearer(lp: PresolveMatrix, rival: int, column: int, ratio: float, surcharge: float) -> bool:
    """Fix the column at the bound that its surcharge favours, if the rival can make up for that without limit."""
    side = AT_LOWER if surcharge > 0 else AT_UPPER
    relief = mirrored(-side, ratio)
    if not (lp.has_bound(column, side) and lp.is_implied(rival, relief)):
        return False
    if lp.has_bound(rival, relief):
        # Left in place, the needless bound could end up bearing a reduced cost, which the fixed column would share.
        lp.drop_bound(rival, relief)
    fix_column(lp, column, side)
    return True
