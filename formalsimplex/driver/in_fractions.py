"""Hand a solve over to the drivers that work in fractions, and lend them the floating-point engine."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import inf, nan

import numpy as np

from formalsimplex.base.tolerances import FEASIBILITY
from formalsimplex.driver import plan
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.engines import open_engine
from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.exact.answer import NO_FRACTIONS
from formalsimplex.exact.driver import finish_exactly
from formalsimplex.model.result import Iteration, Result, Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled, scale
from formalsimplex.simplex.budget import LIMITS, OutOfBudget
from formalsimplex.simplex.engine import FINE, SHIFTING
from formalsimplex.textbook.rational.driver import solve_by_the_book

MIN_ROWS = 100  # In a smaller model a pivot in fractions costs less than a round of refinement.


def by_the_book(request: Request, log: Log) -> Result:
    """Take the textbook's pivots in fractions from the start."""
    options, method = request.options, request.options.method
    if method == "auto":
        method = plan.choose_side(*plan.logical_violations(request.form), FEASIBILITY, by_hand=True)
    options = options._replace(method=method, rule=plan.choose_rule(options))
    return log.adopt(solve_by_the_book(request.model, options, log.budget))


def finished(request: Request, log: Log, floats: Result) -> Result:
    """Go on from the result in floats to the exact one that was asked for."""
    if floats.status in (Status.TIME_LIMIT, Status.INTERRUPTED):
        return replace(log.stamped(floats), exact=NO_FRACTIONS)
    result = log.adopt(continued(request, log, floats))
    is_bounded_by_floats = result.proof is None and result.bound is None and floats.proof != "tolerance"
    return replace(result, _bound=floats.bound) if is_bounded_by_floats else result


def continued(request: Request, log: Log, start: Result, work_limit: float = inf) -> Result:
    """Go on in fractions from the basis of `start`. Raises OutOfWork, in the units of exact/work.py."""
    floats = _Floats(request, log) if request.form.matrix.shape[0] > MIN_ROWS else None
    return finish_exactly(log.stamped(replace(start)), request.options, log.budget, work_limit, floats)


class _Floats:
    def __init__(self, request: Request, log: Log) -> None:
        self._request, self._budget = request._replace(options=request.options._replace(on_step=None)), log.budget

    @cached_property
    def scaled(self) -> Scaled:
        return scale(self._request.form)

    @np.errstate(all="ignore")
    def pivot(self, form: StandardForm, statuses: list[int]) -> tuple[list[int], Sequence[Iteration]]:
        """Solve a magnified model. Its objective means nothing to the user, so the trace has none."""
        request, log = self._request, Log(self._request.options, self._budget)
        observer = observer_for(request, log, self.scaled._replace(form=form))
        engine = open_engine(request, form, np.array(statuses, np.int8), self._budget, observer)
        side = plan.choose_side(*engine.violations(), 0.0)
        if (status := engine.solve(SHIFTING, FINE, side).status) in LIMITS:
            raise OutOfBudget(status)
        return engine.statuses.tolist(), [pivot._replace(objective=nan) for pivot in log.trace or ()]
