"""The run that pivots all the way, on the reduced model or on working sets of its columns."""

from __future__ import annotations

from math import inf

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.tolerances import FEASIBILITY, NEARLY_FEASIBLE, ONCE_PERTURBED
from formalsimplex.driver import plan
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.model.standard_form import Estimate, Point, StandardForm
from formalsimplex.prepare.crash import crash_statuses
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import PERTURBED, Engine, Verdict
from formalsimplex.simplex.sifting import is_wide, sift

# Values and prices outside their intervals. An edit to a solved model leaves fewer than this many, and this for a row.
MANY_INFEASIBILITIES, INFEASIBILITIES_PER_ROW = 30, 0.02
FALL_PAUSES = 4  # Over this many, the fall of the infeasibilities is measured.
PRICINGS_PER_SETUP = 3  # Of all columns, by a round of sifting: this many are as much work as setting up an engine.


class PivotRun(Run):
    """`start` is a basis of the reduced model, or None for the logicals or the crash."""

    def __init__(
        self,
        request: Request,
        log: Log,
        reduced: Reduced,
        start: Flags | None,
        *,
        may_sift: bool,
        side: str | None = None,
    ) -> None:
        super().__init__(request, log)
        self._reduced, self._start, self.sifts = reduced, start, may_sift and is_wide(reduced.scaled.form)
        self._method = side or request.options.method  # The first engine settles "auto".
        self._infeasibilities: list[tuple[str, int, float]] = []  # Their sum at each pause, with its side and phase.

    def work_to_come(self) -> float:
        assert self.engine is not None and self.engine.last_side is not None
        if self.engine.form is not self._reduced.scaled.form:
            return forecast.of_sifting(self.budget.work, self._method)
        side = self.engine.last_side
        columns, sums = side.loop.columns, self._infeasibilities
        total = side.infeasibility() if side.phase == 1 else columns.total_violation()
        sums.append((side.method, side.phase, total))
        earlier = sums[max(len(sums) - 1 - FALL_PAUSES, 0)]
        fall = total / earlier[2] if earlier[:2] == sums[-1][:2] and earlier[2] > 0 else 1.0
        return forecast.of_the_loop(
            self.budget.work, side.method, side.phase, columns.count_violations(FEASIBILITY), fall
        )

    def basis(self) -> Flags | None:
        return self.engine.statuses.copy() if self.engine and self.engine.form is self._reduced.scaled.form else None

    def reached(self) -> list[Estimate]:
        is_whole = self.engine is not None and self.engine.form is self._reduced.scaled.form
        return [Estimate(*self.engine.point()[1:])] if self.engine and is_whole else []

    def steps(self) -> Pausable[Outcome]:
        scaled = self._reduced.scaled
        with self.log.stage("sifting" if self.sifts else "simplex", scaled.form):
            if self.sifts:
                return Outcome(*(yield from sift(scaled.form, self._start, self._working_set)))
            return (yield from self._simplex(scaled, self._reduced.variables, self._start))

    def _working_set(
        self, form: StandardForm, kept: NDArray[np.intp], start: Flags | None
    ) -> Pausable[tuple[Verdict, Point]]:
        whole, variables = self._reduced.scaled, self._reduced.variables
        self.budget.work += setup_work(whole.form) // PRICINGS_PER_SETUP
        part = Scaled(form, whole.factors[kept], whole.objective_factor)
        outcome = yield from self._simplex(part, kept.astype(np.int32) if variables is None else variables[kept], start)
        return outcome.refined()

    def _simplex(self, scaled: Scaled, variables: Ints | None, start: Flags | None) -> Pausable[Outcome]:
        request, form, self.engine = self.request, scaled.form, None
        observer = observer_for(request, self.log, scaled, variables, is_dual=self._reduced.is_dual)
        first = self._first_basis(form) if start is None else start
        engine = self.engine = open_engine(request, form, first, self.budget, observer, method=self._method)
        self.budget.work += setup_work(form)
        try:
            return Outcome((yield from engine.solving() if start is None else self._from_afar(engine)), engine)
        except KeyboardInterrupt:
            return self._interrupted()

    def _first_basis(self, form: StandardForm) -> Flags | None:
        """Choose the side, and return its crash basis. A dense tableau would pay a pivot for each column of one."""
        request = self.request
        if self._method == "auto":
            self._method = plan.choose_side(*plan.logical_violations(form), FEASIBILITY, by_hand=request.textbook)
        self.budget.loops = self._method, self._method
        is_dense = plan.is_dense(form, request.options.tableau_form)
        return crash_statuses(form) if self._method == "primal" and request.scales and not is_dense else None

    def _from_afar(self, engine: Engine) -> Pausable[Verdict]:
        """Go on from a basis that may come from a perturbed solve, and then is only nearly feasible.

        A working set has new columns, so it takes the side for which the basis is feasible, whichever was asked for.
        """
        side = plan.choose_side(*plan.violations_at(engine.form, engine.point()), ONCE_PERTURBED)
        if self._method == "auto":
            self._method = side
        self.budget.loops = self._method, self.budget.loops[1] if self.budget.iterations else self._method
        precision = PERTURBED._replace(shift_limit=inf if self.sifts else ONCE_PERTURBED)
        return engine.solving(precision, method=side if self.sifts else self._method)


def is_far_from_the_end(engine: Engine) -> bool:
    """Whether so much is left to mend that a perturbation will pay, as it does from no basis at all."""
    engine.violations()
    count = sum(axis.count_violations(NEARLY_FEASIBLE) for axis in (engine.basic, engine.nonbasic))
    return count > MANY_INFEASIBILITIES + INFEASIBILITIES_PER_ROW * engine.basic.size
