"""A row with one entry is a bound on its column.

It is the simplest case of one variable following another, `follower = ratio * leader + shift`. The leader takes over
the follower's bounds, and the follower is then free to leave. Duplicate rows and doubleton equations do the same.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC

if not cython.compiled:
    from formalsimplex.base.arrays import Flags
    from formalsimplex.prepare.presolve.lines import difference
    from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix, PresolveStep, Solution, at_most, mirrored
    from formalsimplex.prepare.presolve.removal import drop_row


def reduce_singleton_row(lp: PresolveMatrix, row: int) -> None:
    k = lp.lines.start[row]
    if pass_bounds(lp, lp.lines.other[k], row, lp.lines.value[k], 0.0) is not None:
        drop_row(lp, row)


def pass_bounds(lp: PresolveMatrix, leader: int, follower: int, ratio: float, shift: float) -> PassedBounds | None:
    """Tighten the leader's bounds by the follower's, and return the recorded step.

    Return None, with nothing changed, if the bounds of the two contradict each other.
    """
    from_lower = difference(lp.lower[follower], shift) / ratio
    from_upper = difference(lp.upper[follower], shift) / ratio
    low, high = min(from_lower, from_upper), max(from_lower, from_upper)
    lower, upper = lp.lower[leader], lp.upper[leader]
    if not (at_most(low, upper) and at_most(lower, high)):
        return None
    step = PassedBounds.__new__(PassedBounds)
    step.leader, step.follower, step.ratio, step.equation = leader, follower, ratio, -1
    step.gave_lower, step.gave_upper = low > lower, high < upper
    if step.gave_lower:
        lower = upper if at_most(upper, low) else low
    if step.gave_upper:
        upper = lower if at_most(high, lower) else high
    if step.gave_lower or step.gave_upper:
        lp.set_bounds(leader, lower, upper)
    step.left_fixed = lower == upper
    lp.record(step)
    return step


class PassedBounds(PresolveStep):
    leader: int
    follower: int
    ratio: float
    gave_lower: bool
    gave_upper: bool
    left_fixed: bool
    equation: int  # If the follower is a column, the equation that ties the two. Otherwise -1.
    entry: float  # The follower's entry in that equation.

    def postsolve(self, solution: Solution) -> None:
        """If the leader rests on a bound that came from the follower, make it basic and the follower nonbasic."""
        place, reduced_cost = solution.statuses[self.leader], solution.reduced_costs[self.leader]
        if place != BASIC and self.left_fixed:
            place = AT_UPPER if reduced_cost < 0 or (reduced_cost == 0 and self.gave_lower) else AT_LOWER
            solution.statuses[self.leader] = place
        if (place == AT_LOWER and self.gave_lower) or (place == AT_UPPER and self.gave_upper):
            solution.put(self.leader, BASIC, solution.values[self.leader], 0.0)
            solution.statuses[self.follower] = mirrored(place, self.ratio)
            solution.reduced_costs[self.follower] = reduced_cost / self.ratio
            if self.equation >= 0:
                solution.reduced_costs[self.equation] -= reduced_cost / self.ratio / self.entry

    def carry(self, statuses: Flags) -> None:
        if statuses[self.follower] != BASIC and statuses[self.leader] == BASIC:
            statuses[self.leader], statuses[self.follower] = mirrored(statuses[self.follower], self.ratio), BASIC
