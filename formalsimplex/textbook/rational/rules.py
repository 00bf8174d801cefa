"""The built-in pivot rules in fractions. An edge's length is taken from its definition, never updated."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import inf
from typing import TypeAlias

from formalsimplex.base.tolerances import DEVEX_WORST_ESTIMATE
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.rational.vertex import Vertex


class ExactRule:
    """Chooses the largest squared gain for each unit of weight. With weights of 1 that is Dantzig's rule.

    A rule is made when its side starts. On the formal side its columns are the basic variables.
    """

    phase = 2  # The engine sets it.

    def __init__(self, vertex: Vertex, formal: bool) -> None:
        self.first_columns = frozenset(vertex.rows if formal else vertex.columns)

    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        if len(candidates) == 1:
            return min(candidates)
        return max(sorted(candidates), key=lambda variable: candidates[variable] ** 2 / self.weight(vertex, variable))

    def weight(self, vertex: Vertex, variable: int) -> Number:
        return 1

    def break_tie(self, vertex: Vertex, chosen: int, tied: Sequence[int]) -> int:
        """Return one of the several variables, in rising order, that tie in the ratio test of `chosen`."""
        return tied[0]

    def pivoted(self, before: Vertex, after: Vertex, entering: int, leaving: int) -> None:
        """Hear of a pivot, with the variables that entered and left on the rule's side."""


class ExactBland(ExactRule):
    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        return min(candidates)


class ExactSteepestEdge(ExactRule):
    def weight(self, vertex: Vertex, variable: int) -> Number:
        return 1 + sum(entry**2 for entry in vertex.edge(variable).values())


class ExactProjectedSteepestEdge(ExactRule):
    def weight(self, vertex: Vertex, variable: int) -> Number:
        edge = {**vertex.edge(variable), variable: Fraction(1)}
        return sum(entry**2 for other, entry in edge.items() if other in self.first_columns)


class ExactDevex(ExactProjectedSteepestEdge):
    """The estimates of simplex/rules/devex.py, step for step."""

    def __init__(self, vertex: Vertex, formal: bool) -> None:
        super().__init__(vertex, formal)
        self._estimates: dict[int, Number] = {}

    def weight(self, vertex: Vertex, variable: int) -> Number:
        return self._estimates.get(variable, 1)

    def pivoted(self, before: Vertex, after: Vertex, entering: int, leaving: int) -> None:
        length = max(super().weight(before, entering), Fraction(1))
        if self.weight(before, entering) > DEVEX_WORST_ESTIMATE * length:
            self.first_columns = frozenset(after.rows if after.is_basic(leaving) else after.columns)
            self._estimates = {}
            return
        row = before.edge(leaving)  # Its row on this side is its column on the other, negated.
        scale = length / row[entering] ** 2
        for variable, entry in row.items():
            self._estimates[variable] = max(self.weight(before, variable), entry**2 * scale)
        self._estimates[leaving] = max(scale, 1)


class ExactLargestDistance(ExactRule):
    def __init__(self, vertex: Vertex, formal: bool) -> None:
        super().__init__(vertex, formal)
        self._first = vertex

    def weight(self, vertex: Vertex, variable: int) -> Number:
        edge = self._first.edge(variable) if variable in self.first_columns else {}
        return sum(entry**2 for entry in edge.values()) or 1


class ExactGreatestImprovement(ExactRule):
    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        def merit(variable: int) -> tuple[Number, Number]:
            gain, step = max(candidates[variable], -candidates[variable]), first_step(vertex, variable)
            return inf if step == inf else gain * step, gain

        return max(sorted(candidates), key=merit)


class ExactNested(ExactRule):
    _listed: frozenset[int] = frozenset()

    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        self._listed = self._listed.intersection(candidates) or frozenset(candidates)
        return super().choose(vertex, {variable: candidates[variable] for variable in self._listed})

    def pivoted(self, before: Vertex, after: Vertex, entering: int, leaving: int) -> None:
        self._listed -= {entering}


def first_step(vertex: Vertex, variable: int) -> Number:
    """How far the variable can move along its edge before it or another meets an end."""
    return min([*vertex.ratios(variable).values(), vertex.reach(variable)])


RuleMaker: TypeAlias = Callable[[Vertex, bool], ExactRule]

BUILT_IN: dict[str, RuleMaker] = {
    "dantzig": ExactRule,
    "bland": ExactBland,
    "steepest-edge": ExactSteepestEdge,
    "projected-steepest-edge": ExactProjectedSteepestEdge,
    "devex": ExactDevex,
    "largest-distance": ExactLargestDistance,
    "greatest-improvement": ExactGreatestImprovement,
    "nested": ExactNested,
}
