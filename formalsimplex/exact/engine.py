"""From any basis to an exact verdict, by one simplex loop on the formal tableau and then on the primal one.

There is no phase 1 of its own. If the start is infeasible, the costs are shifted until it is dual feasible, and the
loop on the formal tableau (the dual simplex method) finds a feasible basis or a Farkas vector. With the true costs
back, the loop on the primal tableau finds the optimum or a ray.

Every run ends: a step that is not degenerate improves the objective, and when a basis comes round again among
degenerate steps, Bland's rule takes over until the objective moves. R. G. Bland, "New finite pivoting rules for the
simplex method", Mathematics of Operations Research 2 (1977), 103-107.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.exact.ratio_test import ratio_test
from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, difference, magnitude, negated
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.model.result import Status


class ExactVerdict(NamedTuple):
    """A status, with the Farkas vector by row of the integer form, or the ray by variable, or else nothing."""

    status: Status
    certificate: Ratios


class PivotListener:
    """Hears of each iteration, a bound flip included."""

    def before(self) -> None:
        """Hear that an iteration is about to be made. It may raise to stop the run."""

    def after(self, entering: int, leaving: int, method: str, phase: int) -> None:
        """Hear of an iteration, by the primal tableau's variables. Phase 1 seeks feasibility with shifted costs."""


def run_simplex(tableau: ExactTableau, listener: PivotListener) -> ExactVerdict:
    if tableau.values.infeasibilities:
        cost, is_shifted = tableau.form.cost, bool(tableau.reduced_costs.infeasibilities)
        if is_shifted:
            tableau.change_costs(_dual_feasible_costs(tableau))
        stuck = _iterate(tableau, listener, "formal", 1 if is_shifted else 2)
        if is_shifted:
            tableau.change_costs(cost)
        if stuck is not None:
            return infeasible_by(tableau, [stuck])
    runaway = _iterate(tableau, listener, "primal", 2)
    return ExactVerdict(Status.OPTIMAL, {}) if runaway is None else unbounded_along(tableau, runaway)


def infeasible_by(tableau: ExactTableau, stuck: Iterable[int]) -> ExactVerdict:
    """Return the Farkas vector that adds up the rows of these basic variables to an equation that cannot hold."""
    return ExactVerdict(Status.INFEASIBLE, tableau.factors.btran({k: (-tableau.way(k), 1) for k in stuck}))


def unbounded_along(tableau: ExactTableau, runaway: int) -> ExactVerdict:
    """Return the ray along the edge of a nonbasic variable that nothing blocks."""
    way = tableau.way(runaway)
    ray = {variable: (-way * above, below) for variable, (above, below) in tableau.edge(runaway).items()}
    return ExactVerdict(Status.UNBOUNDED, {**ray, runaway: (way, 1)})


def power_of_two(exponent: int, sign: int) -> Ratio:
    unit = 1 if sign > 0 else -1
    return (unit << exponent, 1) if exponent >= 0 else (unit, 1 << -exponent)


def _dual_feasible_costs(tableau: ExactTableau) -> Ratios:
    """Return costs that shift each wrong reduced cost past zero by a power of 2, and a free variable's to zero."""
    cost = dict(tableau.form.cost)
    for variable, shortfall in tableau.reduced_costs.infeasibilities.items():
        is_free = tableau.interval(variable) == (ZERO, ZERO)
        shift = shortfall if is_free else power_of_two(ceil(magnitude(shortfall)) + 1, shortfall[0])
        cost[variable] = difference(cost.get(variable, ZERO), negated(shift))
    return cost


def _iterate(tableau: ExactTableau, listener: PivotListener, method: str, phase: int) -> int | None:
    """The simplex loop. It returns the variable of an edge that nothing blocks, or None when all is feasible."""
    formal, watch = method == "formal", CycleWatch()
    while infeasibilities := (tableau.values if formal else tableau.reduced_costs).infeasibilities:
        tableau.meter.spend(20 + len(infeasibilities))
        chosen = (
            min(infeasibilities)
            if watch.has_cycled
            else max(infeasibilities, key=lambda variable: magnitude(infeasibilities[variable]))
        )
        edge = tableau.edge(chosen)
        blockers, step = ratio_test(tableau, chosen, edge)
        if not blockers:
            return chosen
        listener.before()
        if blockers == [chosen]:
            blocker = chosen
            tableau.flip(chosen, edge)
        else:
            blocker = min(blockers) if watch.has_cycled else max(blockers, key=lambda k: magnitude(edge[k]))
            meets_lower = tableau.way(chosen) * (1 if formal else edge[blocker][0]) > 0
            tableau.pivot(chosen, edge, blocker, AT_LOWER if meets_lower else AT_UPPER)
        watch.note(chosen, blocker, has_moved=step[0] != 0)
        listener.after(*((blocker, chosen) if formal else (chosen, blocker)), method, phase)
    return None


class CycleWatch:
    """Notices when a basis comes round again before the objective has moved.

    A basis is known by a bit for each variable that has changed sides since then.
    """

    def __init__(self) -> None:
        self._basis, self._met, self.has_cycled = 0, {0}, False

    def note(self, first: int, second: int, *, has_moved: bool) -> None:
        """Record the exchange of two variables, and whether it moved the objective."""
        if has_moved:
            self._basis, self._met, self.has_cycled = 0, {0}, False
        else:
            self._basis ^= 1 << first ^ 1 << second
            self.has_cycled |= self._basis in self._met
            self._met.add(self._basis)
