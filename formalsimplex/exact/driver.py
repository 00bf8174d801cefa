"""Finish in fractions a solve that floats have brought near its end, for `--exact` and for recovery alike.

The floating-point basis is nearly always the right one, so the usual work is one exact factorisation. Where that basis
turns out infeasible or not optimal, by however little, the exact simplex method carries on from it.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any, Protocol

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.exact.answer import UNPROVEN, answer_fields, crossed_bounds_fields
from formalsimplex.exact.engine import ExactVerdict, PivotListener, run_simplex
from formalsimplex.exact.evidence import confirmed
from formalsimplex.exact.form import IntegerForm, integer_form
from formalsimplex.exact.ratios import as_fraction
from formalsimplex.exact.refinement import magnified, worst_error
from formalsimplex.exact.replay import replayed_objectives
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import OutOfWork, WorkMeter
from formalsimplex.model.basis import statuses_in
from formalsimplex.model.model import sense_sign, variable_name
from formalsimplex.model.options import Options
from formalsimplex.model.progress import PROGRESS_SECONDS, Progress
from formalsimplex.model.result import Iteration, Result, Stage, Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.simplex.budget import Budget, OutOfBudget

OVERTIME_WORK = 5e5  # What a solve that is out of time may still spend on the fractions of its last basis.
MAX_IDLE_ROUNDS = 2  # Of refinement, that leave the worst error no smaller.


class Floats(Protocol):
    """The floating-point engine, for the rounds of refinement.py."""

    @property
    def scaled(self) -> Scaled: ...

    def pivot(self, form: StandardForm, statuses: list[int]) -> tuple[list[int], Sequence[Iteration]]:
        """Solve `form` from this basis. Return the basis reached, and the iterations if they are traced."""


def finish_exactly(
    start: Result, options: Options, budget: Budget, work_limit: float = inf, floats: Floats | None = None
) -> Result:
    """Go on from the basis of `start`, whose certificate is only a hint. Raises OutOfWork, in the units of work.py.

    The pivots are added to the budget. At its limits, and at Ctrl-C, the result says where the solve stood.
    """
    return ExactRun(start, options, budget, work_limit, floats).result()


class ExactRun(PivotListener):
    """One exact solve, with its limits, its progress and its trace."""

    def __init__(
        self, start: Result, options: Options, budget: Budget, work_limit: float = inf, floats: Floats | None = None
    ) -> None:
        self._model, self._options, self._start, self._budget = start.model, options, start, budget
        self._progress = Progress("exact", 2, start.iterations, start.objective or 0.0, start.seconds)
        self._floats = floats
        self._meter, self._next_progress = WorkMeter(self._poll, work_limit), 0.0
        self._trace, self._notices = list(start.trace or ()), list(start.warnings)
        self._objectives: list[Fraction | None] = [None] * len(self._trace)
        # The last whole vertex, which outlives a stop in the middle of a pivot: its form, statuses and header.
        self._reached: tuple[IntegerForm, list[int], list[int]] | None = None

    def result(self) -> Result:
        start, budget, is_traced = self._start, self._budget, self._options.trace
        try:
            form = integer_form(self._model, self._meter)
            fields = crossed_bounds_fields(self._model, form) or self._solve(form, *self._first_basis())
        except OutOfBudget as stop:
            fields = self._where_it_stood(stop.status)
        except KeyboardInterrupt:
            fields = self._where_it_stood(Status.INTERRUPTED)
        seconds, pivots = budget.seconds, budget.iterations - start.iterations
        stage = Stage("fractions", seconds - start.seconds, *self._model.matrix.shape, pivots)
        if self._options.on_stage is not None:
            self._options.on_stage(stage)
        return replace(
            start,
            **fields,
            method=budget.loops[1] if pivots else start.method,
            iterations=budget.iterations,
            seconds=seconds,
            stages=(*start.stages, stage),
            warnings=tuple(self._notices),
            trace=tuple(self._trace) if is_traced else None,
            _exact_objectives=tuple(self._objectives[: len(self._trace)])
            if is_traced and self._options.exact
            else None,
        )

    def _solve(self, form: IntegerForm, statuses: list[int], header: list[int]) -> dict[str, Any]:
        if self._options.exact:
            self._objectives = replayed_objectives(self._start, form, statuses, self._poll)
        self._form, self._tableau = form, ExactTableau(form, statuses, self._meter)
        self._reached = form, list(self._tableau.statuses), header
        if (verdict := confirmed(self._tableau, self._start.certificate)) is None:
            if self._floats is not None:
                self._refine(self._floats, header)
            verdict = run_simplex(self._tableau, self)
        return answer_fields(self._model, self._tableau, verdict, header)

    def _refine(self, floats: Floats, header: list[int]) -> None:
        least, idle = inf, 0
        while (error := worst_error(self._tableau)) > -inf and (idle := idle + (error >= least)) < MAX_IDLE_ROUNDS:
            statuses, pivots = floats.pivot(magnified(self._tableau, floats.scaled), self._tableau.statuses)
            self._trace += pivots
            self._objectives += [None] * len(pivots)
            if statuses == self._tableau.statuses:
                return
            least, self._tableau = min(least, error), ExactTableau(self._form, statuses, self._meter)
            self._reached = self._form, list(self._tableau.statuses), header

    def before(self) -> None:
        if self._budget.allow(1) < 1:
            raise OutOfBudget(Status.ITERATION_LIMIT)

    def after(self, entering: int, leaving: int, method: str, phase: int) -> None:
        assert self._reached is not None
        tableau, header = self._tableau, self._reached[2]
        first, second = header.index(entering), header.index(leaving)
        header[first], header[second] = leaving, entering
        self._reached = self._form, list(tableau.statuses), header
        if self._options.trace:
            infeasibilities = tableau.values.infeasibilities.values() if phase == 1 else ()
            left = sum((abs(as_float(as_fraction(each, self._meter))) for each in infeasibilities), 0.0)
            objective = as_fraction(tableau.objective(self._form.cost), self._meter)
            self._record((entering, leaving), objective, method, phase, left)
        self._budget.spend(1, 0, method)

    def _first_basis(self) -> tuple[list[int], list[int]]:
        model, basis = self._model, self._start.basis or self._options.basis
        size = model.rows + model.columns
        if basis is None:
            logicals_first = [*range(model.columns, size), *range(model.columns)]
            return [AT_LOWER] * model.columns + [BASIC] * model.rows, logicals_first
        statuses, notices = statuses_in(basis, model)
        self._notices += [notice for notice in notices if notice not in self._notices]
        return statuses.tolist(), list(range(size)) if self._start._header is None else self._start._header.tolist()

    def _where_it_stood(self, status: Status) -> dict[str, Any]:
        """Return the fields of a stopped solve: its last exact vertex, or else the floats as they were, unproven."""
        if self._reached is not None:
            form, statuses, header = self._reached
            meter = WorkMeter(lambda: None, inf if status == Status.ITERATION_LIMIT else OVERTIME_WORK)
            with suppress(OutOfWork):
                return answer_fields(self._model, ExactTableau(form, statuses, meter), ExactVerdict(status, {}), header)
        return {**UNPROVEN, "status": status}

    def _poll(self) -> None:
        self._budget.check_time()
        if self._options.on_progress is not None and (seconds := self._budget.seconds) >= self._next_progress:
            self._next_progress = seconds + PROGRESS_SECONDS
            self._options.on_progress(self._progress._replace(iterations=self._budget.iterations, seconds=seconds))

    def _record(self, pivot: tuple[int, int], minimised: Fraction, method: str, phase: int, left: float) -> None:
        objective, (entering, leaving) = sense_sign(self._model) * minimised, pivot
        names = variable_name(self._model, entering), variable_name(self._model, leaving)
        self._progress = self._progress._replace(phase=phase, objective=left if phase == 1 else as_float(objective))
        self._objectives.append(objective)
        self._trace.append(Iteration(*names, as_float(objective), method, phase, left))
