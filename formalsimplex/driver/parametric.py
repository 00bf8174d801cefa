"""A model with one number that a sweep moves."""

from __future__ import annotations

from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.driver.session import Session
from formalsimplex.model.editing.edited_model import EditedModel
from formalsimplex.model.editing.what_if import parameter_position, set_parameter
from formalsimplex.model.model import Model
from formalsimplex.model.objective import priorities_of
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine


class ParametricModel:
    """The `Parametric` of analysis/sweep.py. `kind` is "rhs" or "cost". One budget serves all its solves."""

    def __init__(self, model: Model, kind: str, name: str, time_limit: float | None = None) -> None:
        if model.objectives and (kind == "cost" or len(priorities_of(model.objectives)) > 1):
            raise ValueError("the model has several objectives, and a sweep follows one: leave only that in the file")
        self._edited, self._kind, self._session = EditedModel(model), kind, Session()
        self._position = parameter_position(self._edited, kind, name)
        self.is_cost = kind == "cost"
        self.variable = self._position + (0 if self.is_cost else model.columns)
        self.budget = Budget(time_limit)
        self.warnings: dict[str, None] = {}

    def solve_at(self, value: float) -> Result:
        set_parameter(self._edited, self._kind, self._position, value)
        result = self._session.solve(*self._request_and_log())
        self.warnings.update(dict.fromkeys(result.warnings))
        return result

    def engine(self) -> tuple[Engine, Scaled]:
        kept = self._session.opened(*self._request_and_log())
        return kept.engine, kept.scaled

    def _request_and_log(self) -> tuple[Request, Log]:
        snapshot, options = self._edited.snapshot(), Options(presolve=True)
        return Request.of_form(snapshot, snapshot.form, snapshot.sign, options), Log(options, self.budget)
