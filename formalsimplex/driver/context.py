"""What the steps of one solve share: the model, the options, the budget, and the record of what has run."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from copy import copy
from time import perf_counter
from typing import Any

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.deferred import Deferred, built
from formalsimplex.driver import plan
from formalsimplex.driver.callback import Callback
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.pivot_rule import rule_name
from formalsimplex.model.result import Result, Stage, Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.crash import crash_statuses
from formalsimplex.prepare.scaling import MatrixScaling, Scaled, matrix_scaling, unscaled
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings
from formalsimplex.tableau.base import WorkingTableau

# The work of scaling a model and opening an engine on it, for each nonzero and each variable, and for any model.
NONZERO_WORK, VARIABLE_WORK, FIXED_WORK = 25, 100, 100_000


def opening_work(form: StandardForm) -> int:
    return FIXED_WORK + NONZERO_WORK * len(form.matrix.value) + VARIABLE_WORK * len(form.cost)


class SolveContext:
    """`form` is the standard form of the model in `source`, whose objective is `sign` times that of the form."""

    def __init__(self, source: Model | Deferred[Model], form: StandardForm, sign: int, options: Options) -> None:
        self.source, self.form, self.sign, self.options = source, form, sign, options
        self.budget = Budget(options.time_limit, options.iteration_limit)
        is_followed = options.trace or options.on_step or options.on_progress
        self.callback = Callback(self.model, options) if is_followed else None
        self.textbook = False
        self.method = options.method  # `auto` is settled by the first engine.
        self.rule = plan.choose_rule(options)
        self.rule_factory = rule_factory(resolve_rule(self.rule))
        self.warnings: list[str] = []
        self.stages: list[Stage] = []
        self._stage_start = [self.budget.started, 0]  # In time and in iterations. The parts of a solve share it.
        self.latest_engine: Callable[[], Engine | None] = lambda: None
        self.interior_duals: Reals | None = None  # The reduced costs of the barrier's best point, in scaled units.
        self.presolved = False
        self.allows_rounded_data = not options.exact

    @property
    def model(self) -> Model:
        return built(self.source)

    @property
    def scales(self) -> bool:
        return self.options.scale and not self.textbook

    def scale(self, form: StandardForm, known: MatrixScaling | None = None) -> tuple[MatrixScaling | None, Scaled]:
        """`known` is the scaling of the form's matrix, if there is one already."""
        scaling = known or (matrix_scaling(form.matrix) if self.scales else None)
        return scaling, scaling.of(form) if scaling else unscaled(form)

    def on(self, source: Model | Deferred[Model], form: StandardForm) -> SolveContext:
        """A part of this solve that has another model, with the same budget, trace and stages."""
        part = copy(self)
        part.source, part.form, part.warnings = source, form, []
        return part

    def after(self, earlier: Result, model: Model, form: StandardForm) -> SolveContext:
        """The next level of objectives. The user's start, and the steps that are shown, were the first's."""
        options = self.options._replace(basis=None, point=None, on_step=None)
        part = self.on(model, form)
        part.options, part.method = options, options.method
        part.callback = self.callback and Callback(model, options)
        part.adopt_course(earlier)
        return part

    def end_stage(self, name: str, form: StandardForm, iterations: int | None = None) -> None:
        """It began where the one before ended. Its iterations are its pivots, unless others are given."""
        now, (began, pivots) = perf_counter(), self._stage_start
        self._stage_start[:] = now, self.budget.iterations
        count = self.budget.iterations - int(pivots) if iterations is None else iterations
        self.stages.append(stage := Stage(name, now - began, *form.matrix.shape, count))
        if self.options.on_stage is not None:
            self.options.on_stage(stage)

    def adopt_course(self, result: Result) -> None:
        """Go on from a result that another driver has added to."""
        self.stages[:], self._stage_start[:] = result.stages, (perf_counter(), self.budget.iterations)
        if self.callback is not None and self.callback.trace is not None:
            self.callback.trace[:] = result.trace or ()

    def open(
        self,
        scaled: Scaled,
        statuses: Flags | None,
        variables: Ints | None = None,
        tableau: WorkingTableau | None = None,
    ) -> Engine:
        """`variables` gives the model's variable for each of a reduced form's."""
        form = scaled.form
        dense = tableau is None and plan.is_dense(form, self.options.tableau_form)
        if statuses is None:
            if self.method == "auto":
                self.method = plan.choose_method(form, None, by_hand=self.textbook)
            # A dense tableau would pay a whole pivot for each column of a crash basis.
            if self.method == "primal" and self.scales and not dense:
                statuses = crash_statuses(form)
        method = "formal" if self.method == "auto" else self.method
        network = plan.use_network(form, self.options, method) and not self.textbook
        settings = Settings(method, self.rule_factory, dense, self.textbook, int(self.options.seed), network)
        engine = Engine(form, settings, statuses, self.budget, self.callback, tableau)
        self.attend(engine, scaled, variables)
        self.latest_engine = weakref.ref(engine)
        return engine

    def attend(self, engine: Engine, scaled: Scaled, variables: Ints | None = None) -> None:
        """From now on the engine spends this solve's budget, and reports to its callback."""
        engine.budget, engine.observer = self.budget, self.callback
        if self.callback is not None:
            self.callback.attend(scaled, variables)

    def result(self, status: Status, **fields: Any) -> Result:
        """Made without the constructor, which sets each field of a frozen class by a slow call."""
        result = Result.__new__(Result)
        fields["model"], fields["status"] = self.source, status
        vars(result).update(fields)
        return self.with_course(result)

    def with_course(self, result: Result) -> Result:
        """Bring up to date what a result, which no one else has yet, says of the course of the solve."""
        fields = vars(result)
        fields["rule"], fields["method"] = rule_name(self.rule), "formal" if self.method == "auto" else self.method
        fields["iterations"], fields["seconds"] = self.budget.iterations, self.budget.seconds
        fields["warnings"], fields["presolved"] = tuple(self.warnings), self.presolved
        fields["stages"] = tuple(self.stages)
        if self.callback is not None and self.callback.trace is not None:
            fields["trace"], fields["_trace_note"] = tuple(self.callback.trace), self.callback.note
        return result
