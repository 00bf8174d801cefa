"""The ratio test in exact arithmetic. Logarithms rule out most candidates, so few long products are ever formed."""

from __future__ import annotations

from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, difference, length, magnitude, quotient
from formalsimplex.exact.tableau import ExactNumbers, ExactTableau
from formalsimplex.exact.work import product_work

CLOSE = 1e-4  # Binary logarithms that differ by more are in the right order, even of numbers with a billion digits.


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
    limit = min(sizes.values()) + CLOSE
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
