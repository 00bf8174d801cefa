"""The built-in pivot rules in fractions. An edge's length is taken from its definition, never updated."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TypeAlias

from formalsimplex.base.tolerances import DEVEX_WORST_ESTIMATE
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.rational.vertex import Vertex


class ExactRule:
    """Chooses the largest squared gain for each unit of weight. With weights of 1 that is Dantzig's rule.

    A rule is made when its side starts. On the formal side its columns are the basic variables.
    """

    def __init__(self, vertex: Vertex, formal: bool) -> None:
        self.first_columns = frozenset(vertex.rows if formal else vertex.columns)

    def choose(self, vertex: Vertex, candidates: Mapping[int, Number]) -> int:
        if len(candidates) == 1:
            return min(candidates)
        return max(sorted(candidates), key=lambda variable: candidates[variable] ** 2 / self.weight(vertex, variable))

    def weight(self, vertex: Vertex, variable: int) -> Number:
        return 1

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


RuleMaker: TypeAlias = Callable[[Vertex, bool], ExactRule]

BUILT_IN: dict[str, RuleMaker] = {
    "dantzig": ExactRule,
    "bland": ExactBland,
    "steepest-edge": ExactSteepestEdge,
    "projected-steepest-edge": ExactProjectedSteepestEdge,
    "devex": ExactDevex,
}
