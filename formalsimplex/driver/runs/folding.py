"""The run that folds a symmetric model, solves what is left by a portfolio of its own, and spreads the answer."""

from __future__ import annotations

from formalsimplex.driver import plan
from formalsimplex.driver.reduce import reduce
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.crossing import FAILURE, CrossingRun
from formalsimplex.driver.runs.portfolio import Portfolio
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.prepare.fold import fold, search_work
from formalsimplex.simplex.budget import LIMITS, Pausable


class FoldRun(CrossingRun):
    """The folded model's verdict is never the answer. If it has no optimum, the other runs say why."""

    _inner: Portfolio
    _kept_share: float

    def work_to_a_vertex(self) -> float:
        return forecast.of_a_folded_solve(self.setup, self.budget.work, self._kept_share, self._inner.work_to_come())

    def to_a_point(self) -> Pausable[Estimate | Outcome]:
        outer, log = self.reduced, self.log
        folded = fold(outer.form)
        self.budget.work += search_work(outer.form) if folded is None else folded.work
        log.end_stage("fold", outer.form if folded is None else folded.form)
        if folded is None:
            return FAILURE
        request = self.request._replace(form=folded.form)
        steps = plan.choose(folded.form, request.options, textbook=False)._replace(fold=False)
        inner = reduce(request, log, steps)
        inner.take_names_from(outer, folded.members)
        log.is_presolved, self._inner = True, Portfolio(request, log, inner, steps, None)
        self._kept_share = len(inner.form.cost) / len(outer.form.cost)
        yield
        try:
            outcome = yield from self._inner.steps()
        finally:
            del self._inner
        if outcome.verdict.status != Status.OPTIMAL:
            return Outcome(outcome.verdict, None) if outcome.verdict.status in LIMITS else FAILURE
        point = inner.restored(inner.scaled.unscale(outcome.refined()[1]))
        values, reduced_costs = folded.spread(point.values, point.reduced_costs)
        _, units, objective_unit = outer.scaled
        return Estimate(values / units, reduced_costs * units / objective_unit)
