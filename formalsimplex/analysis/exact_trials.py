"""The trials of a conflict in fractions, where a model that is infeasible by a hair is plainly so."""

from __future__ import annotations

import numpy as np

from formalsimplex.analysis.trials import Trials
from formalsimplex.base.basis_status import BASIC
from formalsimplex.exact.engine import PivotListener, run_simplex
from formalsimplex.exact.evidence import combined_row, on_integer_rows
from formalsimplex.exact.form import integer_form
from formalsimplex.exact.ratios import Ratios
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.faces import Sides
from formalsimplex.model.result import Result, Status
from formalsimplex.simplex.budget import Budget


class ExactTrials(Trials):
    """One tableau serves all the trials, which change only its bounds."""

    def __init__(self, result: Result, budget: Budget) -> None:
        assert result.exact is not None and result.exact.certificate is not None
        meter = WorkMeter(budget.check_time)
        self._form = integer_form(result.model, meter)._replace(cost={})
        self._tableau = ExactTableau(self._form, own_statuses(result.basis).tolist(), meter)
        multipliers = {row: entry.as_integer_ratio() for row, entry in enumerate(result.exact.certificate) if entry}
        self.first = self._used_by(on_integer_rows(self._form, multipliers))

    def contradiction(self, sides: Sides) -> Sides | None:
        lower, upper = (
            [bound if is_kept else None for bound, is_kept in zip(bounds, kept, strict=True)]
            for bounds, kept in zip((self._form.lower, self._form.upper), sides.tolist(), strict=True)
        )
        self._tableau.change_bounds(lower, upper)
        verdict = run_simplex(self._tableau, PivotListener())
        return self._used_by(verdict.certificate) if verdict.status == Status.INFEASIBLE else None

    def is_irreducible(self) -> bool:
        """A combination of the equations that holds a single basic variable is a row of the tableau."""
        return self._basic_members == 1

    def _used_by(self, multipliers: Ratios) -> Sides:
        weights = combined_row(self._form, multipliers, self._tableau.meter)
        self._basic_members = sum(self._tableau.statuses[variable] == BASIC for variable in weights)
        used = np.zeros((2, len(self._form.columns)), bool)
        for variable, (weight, _) in weights.items():
            used[int(weight > 0), variable] = True
        return used
