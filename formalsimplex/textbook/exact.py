"""Solve in rational arithmetic, from the numbers as they were written.

The floating-point basis is nearly always the right one, so the usual work is one exact factorisation. Where that basis
turns out infeasible or not optimal, by however little, the engine of exact/ carries on from it. Steps that are shown
are the textbook's instead, and in fractions from the first.
"""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import inf
from typing import Any

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.exact.answer import NO_FRACTIONS, UNPROVEN, answer_fields, crossed_bounds_fields
from formalsimplex.exact.engine import ExactVerdict, PivotListener, run_simplex
from formalsimplex.exact.evidence import confirmed
from formalsimplex.exact.form import IntegerForm, integer_form
from formalsimplex.exact.ratios import as_fraction
from formalsimplex.exact.replay import replayed_objectives
from formalsimplex.exact.rounding import as_float
from formalsimplex.exact.tableau import ExactTableau
from formalsimplex.exact.work import OutOfWork, WorkMeter
from formalsimplex.io.rule_file import load_rule
from formalsimplex.model.basis import statuses_in
from formalsimplex.model.model import Model, sense_sign, variable_name
from formalsimplex.model.options import PROGRESS_SECONDS, Options, Progress
from formalsimplex.model.pivot_rule import rule_name
from formalsimplex.model.result import Iteration, Result, Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.textbook.position import Step, slack_header
from formalsimplex.textbook.rational.custom import CustomExactRule
from formalsimplex.textbook.rational.engine import TextbookEngine
from formalsimplex.textbook.rational.rules import BUILT_IN, RuleMaker
from formalsimplex.textbook.rational.vertex import Frame, Vertex, exact_problem

OVERTIME_WORK = 5e5  # What a solve that is out of time may still spend on the fractions of its last basis.


def solve_exactly(model: Model, options: Options, start: Result | None) -> Result:
    """Carry on from a floating-point result. With none, take every pivot by the method and rule that are named."""
    if start is not None and start.status in (Status.TIME_LIMIT, Status.INTERRUPTED):
        return replace(start, exact=NO_FRACTIONS)
    if start is not None:
        return _RunFromFloats(options, start).result()
    method, rule = options.method, options.rule
    blank = Result(model=model, status=Status.INTERRUPTED, method=method, rule=rule_name(rule), iterations=0, seconds=0)
    return _RunByTheBook(options, blank).result()


def _rule_maker(given: object) -> RuleMaker:
    if isinstance(given, str) and given in BUILT_IN:
        return BUILT_IN[given]
    return partial(CustomExactRule, load_rule(given))


class _ExactRun(ABC):
    """One exact solve, with its limits, its progress and its trace."""

    def __init__(self, options: Options, start: Result) -> None:
        self._model, self._options, self._start = start.model, options, start
        self._began = self._next_progress = time.perf_counter() - start.seconds
        self._progress = Progress("exact", 2, start.iterations, start.objective or 0.0, start.seconds)
        self._iterations, self._meter = start.iterations, WorkMeter(self._poll)
        self._trace, self._notices = list(start.trace or ()), list(start.warnings)
        self._objectives: list[Fraction | None] = [None] * len(self._trace)
        if start.status == Status.NUMERICAL_FAILURE:  # Its last warning asks for this very solve.
            del self._notices[-1:]
        # The last whole vertex, which outlives a stop in the middle of a pivot: its form, statuses and header.
        self._reached: tuple[IntegerForm, list[int], list[int]] | None = None

    def result(self) -> Result:
        try:
            form = integer_form(self._model, self._meter)
            fields = crossed_bounds_fields(self._model, form) or self._solve(form, *self._first_basis())
        except OutOfBudget as stop:
            fields = self._where_it_stood(stop.status)
        except KeyboardInterrupt:
            fields = self._where_it_stood(Status.INTERRUPTED)
        return replace(
            self._start,
            **fields,
            iterations=self._iterations,
            seconds=time.perf_counter() - self._began,
            warnings=tuple(self._notices),
            trace=tuple(self._trace) if self._options.trace else None,
            _exact_objectives=tuple(self._objectives[: len(self._trace)]) if self._options.trace else None,
        )

    @abstractmethod
    def _solve(self, form: IntegerForm, statuses: list[int], header: list[int]) -> dict[str, Any]: ...

    def _first_basis(self) -> tuple[list[int], list[int]]:
        model, basis = self._model, self._start.basis or self._options.basis
        header = slack_header(model.rows, model.columns)
        if basis is None:
            return [AT_LOWER] * model.columns + [BASIC] * model.rows, header
        statuses, notices = statuses_in(basis, model)
        self._notices += [notice for notice in notices if notice not in self._notices]
        return statuses.tolist(), sorted(header) if self._start._header is None else self._start._header.tolist()

    def _where_it_stood(self, status: Status) -> dict[str, Any]:
        """Without an exact vertex there are no fractions, and the floats stay as they were, but unproven."""
        if self._reached is not None:
            form, statuses, header = self._reached
            meter = WorkMeter(lambda: None, inf if status == Status.ITERATION_LIMIT else OVERTIME_WORK)
            with suppress(OutOfWork):
                return answer_fields(self._model, ExactTableau(form, statuses, meter), ExactVerdict(status, {}), header)
        return {**UNPROVEN, "status": status}

    def _poll(self) -> None:
        now, options = time.perf_counter(), self._options
        if options.time_limit is not None and now - self._began > options.time_limit:
            raise OutOfBudget(Status.TIME_LIMIT)
        if options.on_progress is not None and now >= self._next_progress:
            self._next_progress = now + PROGRESS_SECONDS
            options.on_progress(self._progress._replace(iterations=self._iterations, seconds=now - self._began))

    def _check_iterations(self) -> None:
        if self._options.iteration_limit is not None and self._iterations >= self._options.iteration_limit:
            raise OutOfBudget(Status.ITERATION_LIMIT)

    def _record(self, pivot: tuple[int, int], minimised: Fraction, method: str, phase: int, left: float) -> None:
        objective, (entering, leaving) = sense_sign(self._model) * minimised, pivot
        names = variable_name(self._model, entering), variable_name(self._model, leaving)
        self._progress = self._progress._replace(phase=phase, objective=left if phase == 1 else as_float(objective))
        self._objectives.append(objective)
        self._trace.append(Iteration(*names, as_float(objective), method, phase, left))


class _RunFromFloats(_ExactRun, PivotListener):
    def _solve(self, form: IntegerForm, statuses: list[int], header: list[int]) -> dict[str, Any]:
        self._objectives = replayed_objectives(self._start, form, statuses, self._poll)
        self._form, self._tableau = form, ExactTableau(form, statuses, self._meter)
        self._reached = form, list(self._tableau.statuses), header
        verdict = confirmed(self._tableau, self._start.certificate) or run_simplex(self._tableau, self)
        return answer_fields(self._model, self._tableau, verdict, header)

    def before(self) -> None:
        self._check_iterations()

    def after(self, entering: int, leaving: int, method: str, phase: int) -> None:
        assert self._reached is not None
        tableau, header = self._tableau, self._reached[2]
        first, second = header.index(entering), header.index(leaving)
        header[first], header[second] = leaving, entering
        self._reached = self._form, list(tableau.statuses), header
        if self._options.trace:
            infeasibilities = tableau.values.infeasibilities.values() if phase == 1 else ()
            left = sum((abs(as_float(as_fraction(fault, self._meter))) for fault in infeasibilities), 0.0)
            objective = as_fraction(tableau.objective(self._form.cost), self._meter)
            self._record((entering, leaving), objective, method, phase, left)
        self._iterations += 1


class _RunByTheBook(_ExactRun):
    def _solve(self, form: IntegerForm, statuses: list[int], header: list[int]) -> dict[str, Any]:
        basic = [variable for variable, status in enumerate(statuses) if status == BASIC]
        frame = Frame(form, header, basic, self._meter)
        if set(basic) != set(frame.rows):
            self._notices.append("the starting basis was singular or of the wrong size, and was repaired with slacks")
        vertex = Vertex(exact_problem(form), frame, statuses)
        engine = TextbookEngine(vertex, _rule_maker(self._options.rule), self._before, self._after)
        try:
            verdict = engine.run(self._start.method)
        finally:
            self._reached = form, engine.statuses_on_true_bounds(), [*engine.vertex.rows, *engine.vertex.columns]
        _, statuses, header = self._reached
        return answer_fields(self._model, ExactTableau(form, statuses, self._meter), verdict, header)

    def _before(self, step: Step) -> None:
        if step.blocker is not None:
            self._check_iterations()
        if self._options.on_step is not None:
            self._options.on_step(step)

    def _after(self, engine: TextbookEngine, step: Step, entering: int, leaving: int) -> None:
        self._iterations += 1
        left = abs(as_float(engine.as_seen_by(step.method, 1).objective)) if step.phase == 1 else 0.0
        self._record((entering, leaving), engine.on_true_bounds().objective, step.method, step.phase, left)
