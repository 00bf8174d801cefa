"""A position in floats, over one of the engine's own tableaux."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import AT_LOWER, BASIC, is_nonbasic
from formalsimplex.base.tolerances import SHOWN_AS_ZERO
from formalsimplex.model.model import Model
from formalsimplex.model.standard_form import Point, standard_form
from formalsimplex.prepare.scaling import Scaled, scale
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.rules.base import Rule
from formalsimplex.simplex.settings import Settings
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.textbook.position import Position


class FloatPosition(Position):
    """`tableau` is the primal one. It, `point` and `objective` come in the units of `scaled`.

    Round-off is cleared away, but never anything above `heeded`, the least that a running engine would act on.
    """

    zero = 0.0

    def __init__(
        self, tableau: WorkingTableau, scaled: Scaled, point: Point, objective: float, heeded: float = np.inf
    ) -> None:
        self._tableau, self._unit, self._heeded = tableau, scaled.factors, heeded
        self._basic, self._nonbasic = np.array(tableau.row_variables), np.array(tableau.column_variables)
        self._line_of = np.argsort(tableau.header())
        self._line_of[self._nonbasic] -= len(self._basic)
        self.rows, self.columns = self._basic.tolist(), self._nonbasic.tolist()

        lower, upper = scaled.form.lower, scaled.form.upper
        values = self._snapped(self._snapped(self._snapped(point.values, 0.0), lower), upper)
        point = scaled.unscale(Point(point.statuses, values, self._snapped(point.reduced_costs, 0.0)))
        self.statuses, self.values = point.statuses.tolist(), point.values.tolist()
        self.lower, self.upper = (lower * self._unit).tolist(), (upper * self._unit).tolist()
        self.reduced_costs = point.reduced_costs.tolist()
        self.objective = float(self._snapped(objective, 0.0)) * scaled.objective_factor

    def edge(self, variable: int) -> dict[int, float]:
        line, unit = self._line_of[variable], self._unit
        if self.is_basic(variable):
            others, scaled = self._nonbasic, -self._snapped(self._tableau.row_array(line), 0.0)
            entries = scaled * unit[variable] / unit[others]
        else:
            others, scaled = self._basic, self._snapped(self._tableau.column_array(line), 0.0)
            entries = scaled * unit[others] / unit[variable]
        return dict(zip(others[scaled != 0].tolist(), entries[scaled != 0].tolist(), strict=True))

    def _snapped(self, numbers: Reals | float, targets: Reals | float) -> Reals:
        """The target in place of each number that only round-off keeps from it."""
        round_off = np.minimum(SHOWN_AS_ZERO * (1 + np.abs(numbers)), self._heeded)
        return np.where(np.abs(np.subtract(numbers, targets)) <= round_off, targets, numbers)


@np.errstate(all="ignore")
def float_position(model: Model, header: Sequence[int], wanted: Sequence[int]) -> FloatPosition:
    """The model's position at a basis, in its own units. It is factorised scaled, or odd units would seem singular."""
    scaled, statuses = scale(standard_form(model)), np.array(wanted, np.int8)
    statuses[~is_nonbasic(statuses)] = AT_LOWER
    statuses[list(header[: model.rows])] = BASIC
    engine = Engine(scaled.form, Settings("primal", Rule), statuses)
    point = engine.refined(engine.point())
    objective = float(scaled.form.cost @ point.values) + scaled.form.offset
    position = FloatPosition(engine.tableau, scaled, point, objective)
    position.rows = [variable for variable in header if position.is_basic(variable)]
    position.columns = [variable for variable in header if not position.is_basic(variable)]
    return position
