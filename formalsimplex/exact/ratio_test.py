"""The ratio test in exact arithmetic. Logarithms rule out most candidates, so few long products are ever formed."""

from __future__ import annotations

from formalsimplex.base.basis_status import BASIC
from formalsimplex.base.tolerances import CLOSE_LOGARITHMS
from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, difference, length, magnitude, quotient
from formalsimplex.exact.tableau import ExactNumbers, ExactTableau
from formalsimplex.exact.work import product_work


def ratio_test(tableau: ExactTableau, chosen: int, edge: Ratios) -> tuple[list[int], Ratio]:
    """Return the variables that first stop the move along the edge of `chosen`, on either tableau, and the step.

    The list is `[chosen]` for a bound flip, which wins a tie, and is empty if nothing blocks.
    """
    formal, lower, upper = tableau.statuses[chosen] == BASIC, tableau.form.lower[chosen], tableau.form.upper[chosen]
    numbers = tableau.reduced_costs if formal else tableau.values
    blockers, step = nearest_blockers(tableau, numbers, edge, tableau.way(chosen))
    if not formal and lower and upper and (not blockers or difference(difference(upper, lower), step)[0] <= 0):
        return [chosen], difference(upper, lower)
    return blockers, step


def nearest_blockers(tableau: ExactTableau, numbers: ExactNumbers, edge: Ratios, way: int) -> tuple[list[int], Ratio]:
    """The variables whose numbers first meet an end of their intervals, and the step at which they do.

    The numbers move by `-way` times the edge for each unit of the step. If nothing blocks, the list is empty.
    """
    tableau.meter.spend(1.5 * len(edge))
    rooms: Ratios = {}
    for variable, (entry, _) in edge.items():
        if (end := tableau.interval(variable)[(entry < 0) == (way > 0)]) is not None:
            rooms[variable] = difference(end, numbers.of.get(variable, ZERO))
    if (stuck := [variable for variable, room in rooms.items() if not room[0]]) or not rooms:
        return stuck, ZERO
    sizes = {variable: magnitude(room) - magnitude(edge[variable]) for variable, room in rooms.items()}
    limit = min(sizes.values()) + CLOSE_LOGARITHMS
    blockers: list[int] = []
    least = ZERO
    for variable in (variable for variable, size in sizes.items() if size <= limit):
        tableau.meter.spend(10 * product_work(length(rooms[variable]), length(edge[variable])))
        above, below = quotient(rooms[variable], edge[variable])
        step = abs(above), below
        excess = difference(step, least)[0] if blockers else -1
        if excess < 0:
            blockers, least = [variable], step
        elif excess == 0:
            blockers.append(variable)
    return blockers, least
