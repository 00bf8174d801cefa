"""Solve in rational arithmetic, from the decimals as they were written.

The floating-point basis is nearly always the right one, so the usual work is one sparse LU in fractions. Where that
basis turns out infeasible or not optimal, by however little, exact pivots carry on from it.
"""

from __future__ import annotations

import time
from dataclasses import replace
from functools import partial
from typing import Any

from formalsimplex.basis import statuses_in
from formalsimplex.basis_status import AT_LOWER, BASIC
from formalsimplex.io.rule_file import load_rule
from formalsimplex.model import Model, sense_sign, variable_name
from formalsimplex.options import PROGRESS_SECONDS, Options, Progress
from formalsimplex.result import Iteration, Result, Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.rules.choice import rule_name
from formalsimplex.textbook.position import Step, as_float, slack_layout
from formalsimplex.textbook.rational.answer import NO_FRACTIONS, answer_fields, crossed_bounds
from formalsimplex.textbook.rational.custom import CustomExactRule
from formalsimplex.textbook.rational.engine import Engine, Verdict, at_favoured_bounds
from formalsimplex.textbook.rational.evidence import confirmed
from formalsimplex.textbook.rational.rules import BUILT_IN, ExactRule, RuleMaker
from formalsimplex.textbook.rational.vertex import Frame, Problem, Vertex, exact_problem

_UNPROVEN = dict.fromkeys(("reduced_costs", "duals", "residuals", "certificate")) | {"exact": NO_FRACTIONS}
_NO_POINT = dict.fromkeys(("objective", "x", "activities", "basis", "_layout"))


def solve_exactly(model: Model, options: Options, start: Result | None) -> Result:
    """Carry on from a floating-point result. With none, take every pivot by the method and rule that are named."""
    if start is not None and start.status in (Status.TIME_LIMIT, Status.INTERRUPTED):
        return replace(start, exact=NO_FRACTIONS)
    if start is not None:
        return _Run(options, start, rule=None).result()
    method, rule = options.method, options.rule
    blank = Result(model=model, status=Status.INTERRUPTED, method=method, rule=rule_name(rule), iterations=0, seconds=0)
    return _Run(options, blank, _rule_maker(rule)).result()


def _rule_maker(given: object) -> RuleMaker:
    if isinstance(given, str) and given in BUILT_IN:
        return BUILT_IN[given]
    return partial(CustomExactRule, load_rule(given))


class _Run:
    """One exact solve, with its limits, its progress and its trace. With no rule, it carries on from `start`."""

    def __init__(self, options: Options, start: Result, rule: RuleMaker | None) -> None:
        self._model, self._options, self._start = start.model, options, start
        self._rule, self._carries_on = rule or ExactRule, rule is None
        self._began = self._next_progress = time.perf_counter() - start.seconds
        self._progress = Progress("exact", 2, start.iterations, start.objective or 0.0, start.seconds)
        self._iterations = start.iterations
        self._trace, self._notices = list(start.trace or ()), list(start.warnings)
        if start.status == Status.NUMERICAL_FAILURE:  # Its last warning asks for this very solve.
            del self._notices[-1:]
        self._engine: Engine | None = None
        self._is_over = False

    def result(self) -> Result:
        try:
            fields = self._solve()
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
        )

    def _solve(self) -> dict[str, Any]:
        problem = exact_problem(self._model)
        if (crossed := crossed_bounds(self._model, problem)) is not None:
            return {**_UNPROVEN, **_NO_POINT, "status": Status.INFEASIBLE, "certificate": crossed}
        vertex = self._first_vertex(problem)
        engine = self._engine = Engine(vertex, self._rule, self._before, self._after)
        verdict = confirmed(vertex, self._start.certificate)
        verdict = verdict or engine.run(_nearer_side(vertex) if self._carries_on else self._start.method)
        return answer_fields(self._model, engine.vertex, verdict)

    def _first_vertex(self, problem: Problem) -> Vertex:
        model, basis = self._model, self._start.basis or self._options.basis
        layout, statuses = slack_layout(model.rows, model.columns), [AT_LOWER] * model.columns + [BASIC] * model.rows
        if basis is not None:
            found, notices = statuses_in(basis, model)
            layout = sorted(layout) if self._start._layout is None else self._start._layout.tolist()
            statuses = found.tolist()
            self._notices += [notice for notice in notices if notice not in self._notices]
        basic = {variable for variable, place in enumerate(statuses) if place == BASIC}
        frame = Frame(problem, layout, sorted(basic), self._poll)
        if basic != set(frame.rows) and not self._carries_on:
            self._notices.append("the starting basis was singular or of the wrong size, and was repaired with slacks")
        return Vertex(problem, frame, statuses)

    def _where_it_stood(self, status: Status) -> dict[str, Any]:
        """Before the first exact vertex there are no fractions, and the floats stay as they were, but unproven."""
        self._is_over = True
        if self._engine is None:
            return {**_UNPROVEN, "status": status}
        return answer_fields(self._model, self._engine.on_true_bounds(), Verdict(status, {}))

    def _poll(self) -> None:
        now, options = time.perf_counter(), self._options
        if options.time_limit is not None and now - self._began > options.time_limit and not self._is_over:
            raise OutOfBudget(Status.TIME_LIMIT)
        if options.on_progress is not None and now >= self._next_progress:
            self._next_progress = now + PROGRESS_SECONDS
            options.on_progress(self._progress._replace(iterations=self._iterations, seconds=now - self._began))

    def _before(self, step: Step) -> None:
        limit = self._options.iteration_limit
        if step.blocker is not None and limit is not None and self._iterations >= limit:
            raise OutOfBudget(Status.ITERATION_LIMIT)
        if self._options.on_step is not None:
            self._options.on_step(step)

    def _after(self, engine: Engine, step: Step, entering: int, leaving: int) -> None:
        model = self._model
        self._iterations += 1
        objective = sense_sign(model) * as_float(engine.on_true_bounds().objective)
        left = abs(as_float(engine.as_seen_by(step.method, 1).objective)) if step.phase == 1 else 0.0
        self._progress = self._progress._replace(phase=step.phase, objective=left if step.phase == 1 else objective)
        names = variable_name(model, entering), variable_name(model, leaving)
        self._trace.append(Iteration(*names, objective, step.method, step.phase, left))


def _nearer_side(vertex: Vertex) -> str:
    """The formal side if the basis is dual feasible and nothing else: it needs no phase 1 there."""
    if not vertex.faults(vertex.rows):
        return "primal"
    return "primal" if at_favoured_bounds(vertex.problem, vertex).faults(vertex.columns) else "formal"
