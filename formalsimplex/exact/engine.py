"""From any basis to an exact verdict, by one simplex loop on the formal tableau and then on the primal one.

There is no phase 1 of its own. If the start is infeasible, the costs are shifted until it is dual feasible, and the
loop on the formal tableau (the dual simplex method) finds a feasible basis or a Farkas vector. With the true costs
back, the loop on the primal tableau finds the optimum or a ray.

Every run ends: a step that is not degenerate improves the objective, and when a basis comes round again among
degenerate steps, Bland's rule takes over until the objective moves. R. G. Bland, "New finite pivoting rules for the
simplex method", Mathematics of Operations Research 2 (1977), 103-107.
"""

from __future__ import annotations

from math import ceil
from typing import NamedTuple

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.exact.ratio_test import nearest_blockers
from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, difference, magnitude, negated
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.model.result import Status


class ExactVerdict(NamedTuple):
    """`certificate` is the Farkas vector by row of the integer form, or the ray by variable, or else empty."""

    status: Status
    certificate: Ratios


class PivotListener:
    """Hears of each iteration, a bound flip included."""

    def before(self) -> None:
        """It may raise to stop the run."""

    def after(self, entering: int, leaving: int, method: str, phase: int) -> None:
        """The variables are those of the primal tableau. Phase 1 is the search for feasibility with shifted costs."""


def run_simplex(tableau: ExactTableau, listener: PivotListener) -> ExactVerdict:
    if tableau.values.infeasibilities:
        cost, is_shifted = tableau.form.cost, bool(tableau.reduced_costs.infeasibilities)
        if is_shifted:
            tableau.change_costs(_dual_feasible_costs(tableau))
        stuck = _iterate(tableau, listener, "formal", 1 if is_shifted else 2)
        if is_shifted:
            tableau.change_costs(cost)
        if stuck is not None:  # Its row of the tableau is an equation that cannot hold.
            weight = -1 if tableau.values.infeasibilities[stuck][0] > 0 else 1
            return ExactVerdict(Status.INFEASIBLE, tableau.factors.btran({stuck: (weight, 1)}))
    runaway = _iterate(tableau, listener, "primal", 2)
    return ExactVerdict(Status.OPTIMAL, {}) if runaway is None else unbounded_along(tableau, runaway)


def unbounded_along(tableau: ExactTableau, runaway: int) -> ExactVerdict:
    way = 1 if tableau.reduced_costs.infeasibilities[runaway][0] > 0 else -1
    ray = {variable: (-way * above, below) for variable, (above, below) in tableau.edge(runaway).items()}
    return ExactVerdict(Status.UNBOUNDED, {**ray, runaway: (way, 1)})


def power_of_two(exponent: int, sign: int) -> Ratio:
    unit = 1 if sign > 0 else -1
    return (unit << exponent, 1) if exponent >= 0 else (unit, 1 << -exponent)


def _dual_feasible_costs(tableau: ExactTableau) -> Ratios:
    """A wrong reduced cost is shifted past zero by a power of 2, which is short. A free variable's becomes zero."""
    cost = dict(tableau.form.cost)
    for variable, shortfall in tableau.reduced_costs.infeasibilities.items():
        is_free = tableau.interval(variable) == (ZERO, ZERO)
        shift = shortfall if is_free else power_of_two(ceil(magnitude(shortfall)) + 1, shortfall[0])
        cost[variable] = difference(cost.get(variable, ZERO), negated(shift))
    return cost


def _iterate(tableau: ExactTableau, listener: PivotListener, method: str, phase: int) -> int | None:
    """The simplex loop. It returns the variable of an edge that nothing blocks, or None when all is feasible."""
    formal, watch = method == "formal", _RepeatWatch()
    while infeasibilities := (tableau.values if formal else tableau.reduced_costs).infeasibilities:
        tableau.meter.spend(20 + len(infeasibilities))
        chosen = (
            min(infeasibilities)
            if watch.has_cycled
            else max(infeasibilities, key=lambda variable: magnitude(infeasibilities[variable]))
        )
        way, edge = 1 if infeasibilities[chosen][0] > 0 else -1, tableau.edge(chosen)
        blockers, step = nearest_blockers(tableau, tableau.reduced_costs if formal else tableau.values, edge, way)
        lower, upper = tableau.form.lower[chosen], tableau.form.upper[chosen]
        if not formal and lower and upper and (not blockers or difference(difference(upper, lower), step)[0] <= 0):
            listener.before()
            tableau.flip(chosen, edge)
            watch = _RepeatWatch()
            listener.after(chosen, chosen, method, phase)
            continue
        if not blockers:
            return chosen
        blocker = min(blockers) if watch.has_cycled else max(blockers, key=lambda variable: magnitude(edge[variable]))
        meets_lower = way > 0 if formal else way * edge[blocker][0] > 0
        listener.before()
        tableau.pivot(chosen, edge, blocker, AT_LOWER if meets_lower else AT_UPPER)
        watch = _RepeatWatch() if step[0] else watch.exchanged(chosen, blocker)
        listener.after(*((blocker, chosen) if formal else (chosen, blocker)), method, phase)
    return None


class _RepeatWatch:
    """Remembers the bases met since the objective last moved, by a hash. A collision only calls Bland's rule early."""

    def __init__(self) -> None:
        self._basis, self._met, self.has_cycled = 0, {0}, False

    def exchanged(self, first: int, second: int) -> _RepeatWatch:
        self._basis ^= hash((first, first)) ^ hash((second, second))
        self.has_cycled |= self._basis in self._met
        self._met.add(self._basis)
        return self
