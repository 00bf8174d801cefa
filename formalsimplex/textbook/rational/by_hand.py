"""A calculation in fractions whose pivots someone else chooses, on the primal tableau or on its formal.

A *move* is the same on both sides. One variable is chosen, and its partner on the other side of the basis changes
places with it. If the chosen one is nonbasic, this is a step of the primal simplex. If it is basic, it is a step of the
dual simplex, which is the primal one on the formal tableau.
"""

from __future__ import annotations

from itertools import takewhile
from math import inf
from typing import NamedTuple

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO
from formalsimplex.model.model import Model
from formalsimplex.model.result import Status
from formalsimplex.textbook.position import Number, Position, slack_header
from formalsimplex.textbook.rational.vertex import Vertex, vertex_at


class Move(NamedTuple):
    """`partner` is `chosen` itself in a bound flip. Whichever of the two is then nonbasic stands at `landing`."""

    chosen: int
    partner: int
    landing: int


class Hint(NamedTuple):
    """The variable that a textbook would choose, in the primal method's `phase` or else in the dual method's."""

    chosen: int
    phase: int
    is_blands: bool


class HandCalculation:
    """`history` holds every vertex so far, from the slack basis on."""

    def __init__(self, model: Model) -> None:
        header = slack_header(model.rows, model.columns)
        self.history = [vertex_at(model, header, [AT_LOWER] * len(header))]

    @property
    def vertex(self) -> Vertex:
        return self.history[-1]

    def take(self, move: Move) -> None:
        self.history.append(self.vertex.moved(*move))

    def verdict(self) -> Status | None:
        """What the vertex proves, once no choice can make progress any more."""
        vertex = self.vertex
        if crossed_bounds(vertex):
            return Status.INFEASIBLE
        if vertex.infeasibilities(basic=True):
            return None if vertex.in_primal_phase_1().infeasibilities(basic=False) else Status.INFEASIBLE
        improving = vertex.infeasibilities(basic=False)
        if not improving:
            return Status.OPTIMAL
        return Status.UNBOUNDED if all(self.proven_by(variable) for variable in improving) else None

    def proven_by(self, variable: int) -> Status | None:
        """What the variable's own line proves: a row that nothing can mend, or a column that improves for ever."""
        vertex = self.vertex
        if not vertex.shortfall(variable):
            return None
        if vertex.is_basic(variable):
            way = vertex.way(variable)
            can_mend = (_can_move(vertex, other, way * entry) for other, entry in vertex.edge(variable).items())
            return None if any(can_mend) else Status.INFEASIBLE
        is_unchecked = self.ratio_test(variable) is None and not vertex.infeasibilities(basic=True)
        return Status.UNBOUNDED if is_unchecked else None

    def way(self, variable: int) -> int:
        """Whether the move raises (+1) or lowers (-1) what it starts from zero: a value, or a basic variable's price.

        A variable with nothing to mend leaves its bound, or leaves the basis at its lower bound if it has one.
        """
        vertex = self.vertex
        # A free variable can go either way, and feasibility comes before the objective.
        for seen in (vertex.in_primal_phase_1(), vertex) if vertex.statuses[variable] == AT_ZERO else (vertex,):
            if seen.shortfall(variable):
                return seen.way(variable)
        if vertex.is_basic(variable):
            return 1 if vertex.lower[variable] > -inf else -1
        return -1 if vertex.statuses[variable] == AT_UPPER else 1

    def ratios(self, chosen: int) -> dict[int, Number]:
        """The step at which each partner meets the first end of its interval that lies ahead of it."""
        vertex, way, ratios = self.vertex, self.way(chosen), {}
        for other, entry in sorted(vertex.edge(chosen).items()):
            rate = -way * entry
            if (end := _end_ahead(vertex, other, rate)) is not None:
                ratios[other] = (end - vertex.number(other)) / rate
        return ratios

    def ratio_test(self, chosen: int) -> Move | None:
        """The move of the least ratio, or None if there is none. A tie goes to a flip, then to the first variable."""
        ratios = self.ratios(chosen)
        if (reach := self.vertex.reach(chosen)) < inf:
            ratios = {chosen: reach, **ratios}
        partner = min(ratios, key=ratios.__getitem__, default=None)
        return None if partner is None else self.exchange(chosen, partner)

    def exchange(self, chosen: int, partner: int) -> Move:
        """The move of this pair. What leaves the basis stands at the bound that it broke, or else ran toward."""
        vertex, way = self.vertex, self.way(chosen)
        if chosen == partner:
            is_upper = way > 0
        elif vertex.is_basic(chosen):
            is_upper = way < 0
        else:
            is_upper = (vertex.shortfall(partner) or way * vertex.edge(chosen)[partner]) < 0
        return Move(chosen, partner, AT_UPPER if is_upper else AT_LOWER)

    def hint(self) -> Hint:
        """Dantzig's choice for the method that suits the vertex, or Bland's after a cycle. There must be no verdict."""
        vertex, phase = self.vertex, 2
        broken, improving = vertex.infeasibilities(basic=True), vertex.infeasibilities(basic=False)
        if broken and improving:
            improving, phase = vertex.in_primal_phase_1().infeasibilities(basic=False), 1
        candidates = improving or broken
        if self._has_cycled():
            return Hint(min(candidates), phase, True)
        return Hint(max(sorted(candidates), key=lambda variable: abs(candidates[variable])), phase, False)

    def _has_cycled(self) -> bool:
        """Whether a basis has come round again since the objective last moved."""
        stalled = takewhile(lambda vertex: vertex.objective == self.vertex.objective, reversed(self.history))
        bases = [tuple(vertex.statuses) for vertex in stalled]
        return len(set(bases)) < len(bases)


def crossed_bounds(position: Position) -> list[int]:
    return [k for k, (low, high) in enumerate(zip(position.lower, position.upper, strict=True)) if low > high]


def _can_move(vertex: Vertex, variable: int, direction: Number) -> bool:
    value = vertex.values[variable]
    return value < vertex.upper[variable] if direction > 0 else value > vertex.lower[variable]


def _end_ahead(vertex: Vertex, variable: int, rate: Number) -> Number | None:
    """The first finite end of its interval that the variable's number meets at this rate, if it meets any."""
    number, (low, high) = vertex.number(variable), vertex.interval(variable)
    if rate > 0:
        end = low if number < low else high if number <= high else inf
    else:
        end = high if number > high else low if number >= low else -inf
    return None if abs(end) == inf else end
