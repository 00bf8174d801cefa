"""Lines that are multiples of each other, found by a fingerprint that neither scale nor the entries' order changes.

Of two such rows one takes over the bounds of the other. Two such columns merge if their costs are in the same ratio;
otherwise the dearer may be dominated.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from math import inf

from formalsimplex.arrays import ints, reals
from formalsimplex.places import AT_LOWER, AT_UPPER
from formalsimplex.tolerances import PRESOLVE_CANCELLATION, PRESOLVE_SCALE_GAP

if not cython.compiled:
    from formalsimplex.arrays import Reals
    from formalsimplex.prepare.presolve.draft import Draft, mirrored, resting_place, value_at
    from formalsimplex.prepare.presolve.lines import difference
    from formalsimplex.prepare.presolve.removal import drop_row, fix_column
    from formalsimplex.prepare.presolve.singleton_columns import merge
    from formalsimplex.prepare.presolve.singleton_rows import pass_bounds

# Lehmer's generator, with the constants of Park and Miller.
MULTIPLIER = 48271
MODULUS = 2**31 - 1
# Fingerprints lie in [0, 1]. The cells are wide enough that round-off hardly ever parts equal ones.
CELLS = 2.0**30
# A line that meets this many others in the table is given up, so that no model makes the search quadratic.
MOST_PROBES = 16


def random_weights(count: int) -> Reals:
    """The same numbers in [1, 2) every time. A line's fingerprint is `|sum(w a)| / sum(w w |a|)`."""
    weights = reals(count)
    state = MULTIPLIER
    for k in range(count):
        state = state * MULTIPLIER % MODULUS
        weights[k] = 1.0 + state * (1.0 / MODULUS)
    return weights


class Duplicates:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.lines = draft, draft.lines
        self.weights = random_weights(self.lines.count)
        self.fingerprints = reals(self.lines.count)
        self.table = ints(0)  # Open addressing. A slot holds one more than its line, or zero.

    def reduce_rows(self) -> None:
        self._reduce(self.lines.columns, self.lines.count)

    def reduce_columns(self) -> None:
        self._reduce(0, self.lines.columns)

    def _reduce(self, first: int, stop: int) -> None:
        self.table = ints(1 << (2 * (stop - first)).bit_length())
        for line in range(first, stop):
            if not self.lines.removed[line] and self.lines.length(line) > 0:
                self.fingerprints[line] = self._fingerprint(line)
                self._look_up(line)

    def _fingerprint(self, line: int) -> float:
        lines = self.lines
        total, size = 0.0, 0.0
        for k in range(lines.start[line], lines.end[line]):
            weight = self.weights[lines.other[k]]
            total += weight * lines.value[k]
            size += weight * weight * abs(lines.value[k])
        return abs(total) / size if size < inf else 0.0

    def _look_up(self, line: int) -> None:
        cell = int(self.fingerprints[line] * CELLS)
        for probe in range(MOST_PROBES):
            slot = (cell + probe) & (len(self.table) - 1)
            earlier = self.table[slot] - 1
            if earlier >= 0 and abs(self.fingerprints[earlier] - self.fingerprints[line]) < PRESOLVE_CANCELLATION:
                self._reduce_pair(earlier, line)
            if self.lines.removed[line]:
                return
            if earlier < 0 or self.lines.removed[earlier]:
                self.table[slot] = line + 1
                return

    def _reduce_pair(self, earlier: int, line: int) -> None:
        ratio = self._ratio(earlier, line)
        if not 1 / PRESOLVE_SCALE_GAP < abs(ratio) < PRESOLVE_SCALE_GAP:
            return
        if line < self.lines.columns:
            _reduce_columns(self.draft, earlier, line, ratio)
        elif pass_bounds(self.draft, earlier, line, ratio, 0.0) is not None:
            drop_row(self.draft, line)

    def _ratio(self, earlier: int, line: int) -> float:
        """The multiple that `line` is of `earlier`, or zero if it is none."""
        lines = self.lines
        if lines.length(earlier) != lines.length(line):
            return 0.0
        lines.spread_out(earlier, 1.0)
        first = lines.start[line]
        ratio = lines.value[first] / lines.spread[lines.other[first]] if lines.spread[lines.other[first]] else 0.0
        for k in range(first, lines.end[line]):
            if difference(lines.value[k], ratio * lines.spread[lines.other[k]]) != 0:
                ratio = 0.0
        lines.spread_out(earlier, 0.0)
        return ratio


def _reduce_columns(draft: Draft, first: int, second: int, ratio: float) -> None:
    """The prices of the two are tied: `price[second] = ratio * price[first] + surcharge`."""
    surcharge = difference(draft.cost[second], ratio * draft.cost[first])
    if surcharge == 0:
        if _can_merge(draft, first, second, ratio):
            merge(draft, first, second, ratio)
    elif not _fix_dearer(draft, first, second, ratio, surcharge):
        _fix_dearer(draft, second, first, 1 / ratio, -surcharge / ratio)


def _can_merge(draft: Draft, first: int, second: int, ratio: float) -> bool:
    """A free sum may end nonbasic at zero, and then the two must be able to rest where they add up to that."""
    has_lower = _bound(draft, first, AT_LOWER) + ratio * _bound(draft, second, mirrored(AT_LOWER, ratio)) > -inf
    has_upper = _bound(draft, first, AT_UPPER) + ratio * _bound(draft, second, mirrored(AT_UPPER, ratio)) < inf
    return has_lower or has_upper or _resting_value(draft, first) + ratio * _resting_value(draft, second) == 0


def _fix_dearer(draft: Draft, rival: int, column: int, ratio: float, surcharge: float) -> bool:
    """A column goes to the bound that its surcharge asks for, if the rival can make up for that without limit."""
    side = AT_LOWER if surcharge > 0 else AT_UPPER
    if abs(_bound(draft, rival, mirrored(-side, ratio))) < inf or abs(_bound(draft, column, side)) == inf:
        return False
    fix_column(draft, column, side)
    return True


def _bound(draft: Draft, column: int, place: int) -> float:
    return value_at(place, draft.lower[column], draft.upper[column])


def _resting_value(draft: Draft, column: int) -> float:
    return _bound(draft, column, resting_place(draft.lower[column], draft.upper[column]))
