"""The points that the pivots visit, for a model with two variables."""

from __future__ import annotations

from formalsimplex.model.model import Model
from formalsimplex.model.result import Result
from formalsimplex.textbook.position import Step, as_float
from formalsimplex.textbook.sheets import model_sheet

Visit = tuple[int, float, float]  # The iterations taken so far, and the point.


class PivotPath:
    """Give `hear` to the solve as its `on_step`."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._visits: list[Visit] = []
        self._iterations = 0

    def hear(self, step: Step) -> None:
        position = step.position
        if step.phase == 1 and step.method != "primal":  # The dual phase 1 works with bounds of its own.
            position = model_sheet(self._model, position).position
        self._visits.append((self._iterations, as_float(position.values[0]), as_float(position.values[1])))
        self._iterations += step.blocker is not None

    def visits(self, result: Result) -> list[Visit]:
        """The points that the solve visited, in order. The last is the result's, which after a limit no step gave."""
        x = result.x
        return self._visits + ([] if x is None else [(result.iterations, float(x[0]), float(x[1]))])
