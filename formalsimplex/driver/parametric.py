"""A model with one number that a sweep moves."""

from __future__ import annotations

from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.session import Session
from formalsimplex.model.editing.edited_model import EditedModel
from formalsimplex.model.editing.what_if import parameter_position, set_parameter
from formalsimplex.model.model import Model
from formalsimplex.model.objective import levels_of
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine


class ParametricModel:
    """The `Parametric` of analysis/sweep.py. `kind` is "rhs" or "cost". One budget serves all its solves."""

    def __init__(self, model: Model, kind: str, name: str, time_limit: float | None = None) -> None:
        if model.objectives and (kind == "cost" or len(levels_of(model.objectives)) > 1):
            raise ValueError("the model has several objectives, and a sweep follows one: leave only that in the file")
        self._edited, self._kind, self._session = EditedModel(model), kind, Session()
        self._position = parameter_position(self._edited, kind, name)
        self.is_cost = kind == "cost"
        self.variable = self._position + (0 if self.is_cost else model.columns)
        self.budget = Budget(time_limit)
        self.warnings: dict[str, None] = {}

    def solve_at(self, value: float) -> Result:
        set_parameter(self._edited, self._kind, self._position, value)
        result = self._session.solve(self._context())
        self.warnings.update(dict.fromkeys(result.warnings))
        return result

    def engine(self) -> tuple[Engine, Scaled]:
        original = self._session.opened(self._context())
        return original.engine, original.scaled

    def _context(self) -> SolveContext:
        snapshot = self._edited.snapshot()
        context = SolveContext(snapshot, snapshot.form, snapshot.sign, Options(presolve=True))
        context.budget = self.budget
        return context
