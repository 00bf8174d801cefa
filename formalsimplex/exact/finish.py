"""Finish in exact arithmetic a solve that floats have brought near its end."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import ABOVE, BASIC, BELOW
from formalsimplex.exact.answer import answer_fields, crossed_bounds_fields
from formalsimplex.exact.engine import PivotListener, run_simplex
from formalsimplex.exact.evidence import confirmed
from formalsimplex.exact.form import integer_form
from formalsimplex.exact.ratios import as_fraction
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import OutOfWork, WorkMeter
from formalsimplex.model.model import Model
from formalsimplex.model.result import Certificate, Status
from formalsimplex.simplex.budget import Budget, OutOfBudget

OnPivot = Callable[[int, int, float, str, int], None]  # Entering, leaving, the minimised objective, method and phase.


def finish_exactly(
    model: Model,
    statuses: Flags,
    certificate: Certificate | None,
    budget: Budget,
    work_limit: float,
    on_pivot: OnPivot | None = None,
) -> dict[str, Any] | None:
    """The fields of a result with an exact verdict, or None once `work_limit` units of work are spent.

    `statuses` are the basis statuses of the n + m variables, and need not form a basis. `certificate` is only a hint.
    The pivots are added to the budget, and its limits raise OutOfBudget.
    """
    meter = WorkMeter(budget.check_time, work_limit)
    try:
        form = integer_form(model, meter)
        if crossed := crossed_bounds_fields(model, form):
            return crossed
        wanted = [BASIC if status in (BELOW, ABOVE) else status for status in statuses.tolist()]
        tableau = ExactTableau(form, wanted, meter)
        verdict = confirmed(tableau, certificate) or run_simplex(tableau, _BudgetedPivots(tableau, budget, on_pivot))
        return answer_fields(model, tableau, verdict, range(len(wanted)))
    except OutOfWork:
        return None


class _BudgetedPivots(PivotListener):
    def __init__(self, tableau: ExactTableau, budget: Budget, on_pivot: OnPivot | None) -> None:
        self._tableau, self._budget, self._on_pivot = tableau, budget, on_pivot
        self._cost = tableau.form.cost

    def before(self) -> None:
        if self._budget.allow(1) < 1:
            raise OutOfBudget(Status.ITERATION_LIMIT)

    def after(self, entering: int, leaving: int, method: str, phase: int) -> None:
        self._budget.iterations += 1
        if self._on_pivot is not None:
            objective = as_fraction(self._tableau.objective(self._cost), self._tableau.meter)
            self._on_pivot(entering, leaving, as_float(objective), method, phase)
