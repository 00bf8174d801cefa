"""A solve whose steps are shown exactly: the textbook's pivots, in fractions from the first."""

from __future__ import annotations

from functools import partial
from typing import Any

from formalsimplex.base.basis_status import BASIC
from formalsimplex.exact.answer import answer_fields
from formalsimplex.exact.driver import ExactRun
from formalsimplex.exact.form import IntegerForm
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.io.rule_file import load_rule
from formalsimplex.model.first_iteration import with_start
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.options import Options
from formalsimplex.model.pivot_rule import rule_name
from formalsimplex.model.result import Result, Status
from formalsimplex.simplex.budget import Budget
from formalsimplex.textbook.position import Number, Step
from formalsimplex.textbook.rational.custom import CustomExactRule
from formalsimplex.textbook.rational.engine import TextbookEngine
from formalsimplex.textbook.rational.rules import BUILT_IN, RuleMaker
from formalsimplex.textbook.rational.vertex import Vertex


def solve_by_the_book(model: Model, options: Options, budget: Budget) -> Result:
    """Take every pivot by the method and the rule that are named."""
    method, rule = options.method, rule_name(options.rule)
    blank = Result(
        model=model, status=Status.INTERRUPTED, method=method, rule=rule, iterations=0, seconds=0, _first_method=method
    )
    return _RunByTheBook(blank, options, budget).result()


def _rule_maker(given: object, model: Model) -> RuleMaker:
    if isinstance(given, str) and given in BUILT_IN:
        return BUILT_IN[given]
    return partial(CustomExactRule, load_rule(given), model=model)


def _infeasibility(vertex: Vertex, method: str) -> Number:
    """Return what phase 1 has left. It spends no work, so a limit cannot come between a pivot and its record."""
    parts = map(vertex.shortfall, vertex.rows) if method == "primal" else [vertex.objective]
    return sum((max(part, -part) for part in parts), vertex.zero)


class _RunByTheBook(ExactRun):
    def _solve(self, form: IntegerForm, statuses: list[int], header: list[int]) -> dict[str, Any]:
        vertex = Vertex(ExactTableau(form, statuses, self._meter), header)
        if set(vertex.rows) != {variable for variable, status in enumerate(statuses) if status == BASIC}:
            self._notices.append("the starting basis was singular or of the wrong size, and was repaired with slacks")
        engine = TextbookEngine(vertex, _rule_maker(self._options.rule, self._model), self._before, self._after)
        try:
            verdict = engine.run(self._start.method)
        finally:
            self._reached = form, engine.statuses_on_true_bounds(), [*engine.vertex.rows, *engine.vertex.columns]
        _, statuses, header = self._reached
        return answer_fields(self._model, ExactTableau(form, statuses, self._meter), verdict, header)

    def _before(self, engine: TextbookEngine, step: Step) -> None:
        if not self._trace:
            objective = sense_sign(self._model) * engine.on_true_bounds().objective
            left = _infeasibility(engine.vertex, step.method) if step.phase == 1 else 0.0
            self._where_it_began = as_float(objective), as_float(left)
        if step.blocker is not None:
            self.before()
        if self._options.on_step is not None:
            self._options.on_step(step)

    def _after(self, engine: TextbookEngine, step: Step, entering: int, leaving: int) -> None:
        self._budget.spend(1, 0, step.method)
        left = as_float(_infeasibility(engine.vertex, step.method)) if step.phase == 1 else 0.0
        self._record((entering, leaving), engine.on_true_bounds().objective, step.method, step.phase, left)
        if len(self._trace) == 1:
            self._trace[0] = with_start(self._trace[0], *self._where_it_began)
