"""A basis in fractions. It never changes, so a solve that is stopped at any moment still has a whole one."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import TypeAlias

from formalsimplex.base.basis_status import ABOVE, BASIC, BELOW
from formalsimplex.exact.form import IntegerForm, integer_form
from formalsimplex.exact.lu.factors import factorise_repaired
from formalsimplex.exact.ratios import ZERO, Ratio, Ratios, as_fraction
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.model import Model
from formalsimplex.textbook.position import Position

Sparse: TypeAlias = dict[int, Fraction]  # It holds no zeros.

KEPT_LINES = 200  # All the lines of a tableau that fits a screen, yet little memory on a large model.


class Vertex(Position):
    """An exact tableau that is never pivoted, read in fractions. `header` orders its rows and its columns.

    `sides` is `statuses`, but remembers by which side a variable left while the dual phase 1 had made its bounds equal.
    """

    zero = Fraction()
    values: list[Fraction]

    def __init__(self, tableau: ExactTableau, header: Sequence[int], bounded_by: Vertex | None = None) -> None:
        """The bounds that it shows are the tableau's, or else those of the vertex `bounded_by`."""
        self.tableau, self.form = tableau, tableau.form
        self.statuses = self.sides = tableau.statuses
        self.rows = [variable for variable in header if self.statuses[variable] == BASIC]
        self.columns = [variable for variable in header if self.statuses[variable] != BASIC]
        self.lower = bounded_by.lower if bounded_by else [Fraction(*end) if end else -inf for end in self.form.lower]
        self.upper = bounded_by.upper if bounded_by else [Fraction(*end) if end else inf for end in self.form.upper]
        self.values = [self._fraction(tableau.value(variable)) for variable in range(len(header))]
        self._lines: dict[int, Sparse] = {}

    @cached_property
    def reduced_costs(self) -> list[Fraction]:  # type: ignore[override]  # Cached, so it can be set too.
        found = self.tableau.reduced_costs.of
        return [self._fraction(found.get(variable, ZERO)) for variable in range(len(self.statuses))]

    @cached_property
    def objective(self) -> Fraction:  # type: ignore[override]
        terms = (Fraction(*cost) * self.values[variable] for variable, cost in self.form.cost.items())
        return sum(terms, Fraction(*self.form.offset))

    def edge(self, variable: int) -> Sparse:
        """Return the variable's column on its side. Some are kept: the rule and the screen both ask."""
        if variable not in self._lines:
            if len(self._lines) >= KEPT_LINES:
                self._lines.clear()
            self._lines[variable] = self._fractions(self.tableau.edge(variable))
        return self._lines[variable]

    def infeasibilities(self, *, basic: bool) -> Sparse:
        """Return the shortfalls of the basic variables' values, or of the nonbasic ones' reduced costs."""
        return self._fractions((self.tableau.values if basic else self.tableau.reduced_costs).infeasibilities)

    def restated(self, form: IntegerForm, wanted: Sequence[int], bounded_by: Vertex | None = None) -> Vertex:
        """Return the same basis with these costs and bounds, and each nonbasic variable where wanted if it can be."""
        tableau = ExactTableau(form, wanted, self.tableau.meter, self.tableau.factors)
        vertex = Vertex(tableau, [*self.rows, *self.columns], bounded_by)
        vertex._lines = self._lines
        return vertex

    def moved(self, chosen: int, blocker: int, landing: int) -> Vertex:
        """Return the vertex after a pivot or a bound flip. The one of the two that is nonbasic stands at `landing`."""
        sides, swap = list(self.sides), {chosen: blocker, blocker: chosen}
        sides[chosen] = sides[blocker] = landing
        if chosen == blocker:
            vertex = self.restated(self.form, sides, self)
        else:
            header = [swap.get(variable, variable) for variable in (*self.rows, *self.columns)]
            vertex = Vertex(_tableau_of(self.form, header, sides, self.tableau.meter), header, self)
        vertex.sides = sides
        return vertex

    def in_primal_phase_1(self) -> Vertex:
        """Return the same point with the sum of the distances to the broken bounds as its objective.

        In its tableau a variable that breaks a bound may stay beyond it, but not pass it.
        """
        lower, upper, statuses = list(self.form.lower), list(self.form.upper), list(self.statuses)
        cost, offset = Ratios(), Fraction()
        for k, shortfall in self.infeasibilities(basic=True).items():
            way = self.tableau.way(k)
            statuses[k], lower[k], upper[k] = (BELOW, None, lower[k]) if way > 0 else (ABOVE, upper[k], None)
            cost[k], offset = (-way, 1), offset + way * (self.values[k] + shortfall)
        form = self.form._replace(cost=cost, lower=lower, upper=upper, offset=offset.as_integer_ratio())
        vertex = self.restated(form, self.statuses, self)
        vertex.statuses = statuses
        return vertex

    def _fraction(self, ratio: Ratio) -> Fraction:
        return as_fraction(ratio, self.tableau.meter) if ratio[0] else self.zero

    def _fractions(self, vector: Ratios) -> Sparse:
        return {variable: self._fraction(entry) for variable, entry in vector.items()}


def vertex_at(model: Model, header: Sequence[int], statuses: Sequence[int]) -> Vertex:
    """Return the vertex whose basic variables are the first of the header."""
    meter = WorkMeter(poll=lambda: None)
    return Vertex(_tableau_of(integer_form(model, meter), header, statuses, meter), header)


def _tableau_of(form: IntegerForm, header: Sequence[int], wanted: Sequence[int], meter: WorkMeter) -> ExactTableau:
    return ExactTableau(form, wanted, meter, factorise_repaired(form, header[: len(form.rows)], meter))
