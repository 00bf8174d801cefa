"""Hand a solve over to the exact driver, and lend it the floating-point engine."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf, nan

import numpy as np

from formalsimplex.driver.context import SolveContext
from formalsimplex.exact.driver import finish_exactly
from formalsimplex.model.result import Iteration, Result
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled, scale
from formalsimplex.simplex.engine import FINE, SHIFTING

MIN_ROWS = 100  # In a smaller model a pivot in fractions costs less than a round of refinement.


def finished_in_fractions(context: SolveContext, start: Result, work_limit: float = inf) -> Result:
    floats = _Floats(context) if context.form.matrix.shape[0] > MIN_ROWS else None
    return finish_exactly(start, context.options, context.budget, work_limit, floats)


class _Floats:
    def __init__(self, context: SolveContext) -> None:
        self._context = context

    @cached_property
    def scaled(self) -> Scaled:
        return scale(self._context.form)

    @np.errstate(all="ignore")
    def pivot(self, form: StandardForm, statuses: list[int]) -> tuple[list[int], Sequence[Iteration]]:
        """The objective of a magnified model means nothing to the user, so the trace has none."""
        context = self._context
        trace = context.callback.trace if context.callback is not None else None
        known = len(trace or ())
        engine = context.open(self.scaled._replace(form=form), np.array(statuses, np.int8))
        engine.solve(SHIFTING, FINE, "formal" if engine.violations()[0] else "primal")
        return engine.statuses.tolist(), [pivot._replace(objective=nan) for pivot in (trace or [])[known:]]
