"""Read the compiled engine's live state as steps, so that what is shown in floats is what it did."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formalsimplex.model.model import Model
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import unscaled
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.side import Side
from formalsimplex.simplex.stops import OPTIMAL, UNBOUNDED
from formalsimplex.textbook.floating import FloatPosition
from formalsimplex.textbook.position import Step

SHIFTED_REMARK = "Some bounds or costs are perturbed here by tiny amounts, to get past round-off."
STALLED_REMARK = "The pivots have cycled or stalled, so the tied bounds or costs are now perturbed by tiny amounts."
SCALED_REMARK = "Rows and columns are scaled here, because round-off allowed no proof in the model's own units."


class StepObserver(Observer):
    """Shows the steps of an engine on `form`, which is the model or its scaled form."""

    def __init__(self, model: Model, form: StandardForm, on_step: Callable[[Step], None]) -> None:
        self._model, self.form, self._on_step, self._has_stalled = model, form, on_step, False

    def before_iteration(self, side: Side) -> None:
        loop = side.loop
        chosen = int(loop.columns.variable[loop.entering])
        self._tell(side, chosen, chosen if loop.leaving < 0 else int(loop.rows.variable[loop.leaving]))

    def stalled(self, side: Side) -> None:
        self._has_stalled = True

    def phase_ended(self, side: Side, stop: int) -> None:
        if stop == OPTIMAL:
            self._tell(side, None, None)
        elif stop == UNBOUNDED:
            self._tell(side, int(side.loop.columns.variable[side.loop.entering]), None)

    def _tell(self, side: Side, chosen: int | None, blocker: int | None) -> None:
        remarks = [STALLED_REMARK if self._has_stalled else SHIFTED_REMARK] if side.stairs.is_shifted else []
        if not np.array_equal(self.form.matrix.value, self._model.matrix.value):
            remarks.append(SCALED_REMARK)
        self._on_step(Step(_position(side, self.form), side.method, side.phase, chosen, blocker, " ".join(remarks)))


def _position(side: Side, form: StandardForm) -> FloatPosition:
    """Copy the side's position. The engine keeps prices, `T' c_B`, and a reduced cost is the cost less that."""
    stairs, rows, columns = side.stairs, np.asarray(side.basic.variable), np.asarray(side.nonbasic.variable)
    cost = np.asarray(stairs.cost)
    values, reduced_costs = np.zeros(len(cost)), np.zeros(len(cost))
    values[rows], values[columns] = side.basic.value, side.nonbasic.level_array()
    reduced_costs[columns] = cost[columns] - side.nonbasic.value
    if side.phase == 2:
        objective = float(cost @ values) + form.offset
    else:
        objective = side.infeasibility() if side.is_primal else float(cost @ values)
    working = unscaled(form._replace(lower=np.asarray(stairs.lower), upper=np.asarray(stairs.upper)))
    point, least_rate = Point(np.asarray(stairs.status), values, reduced_costs), side.loop.ratio.min_alpha
    position = FloatPosition(side.primal, working, point, objective, heeded=min(least_rate, side.tolerance))
    position.least_rate = least_rate
    return position
