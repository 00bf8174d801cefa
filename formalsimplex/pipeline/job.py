"""What the stages of one solve share, and how each opens an engine."""

from __future__ import annotations

from typing import Any

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model import Model
from formalsimplex.options import Options
from formalsimplex.pipeline import choices
from formalsimplex.pipeline.watch import Watch
from formalsimplex.pivot_rule import rule_name
from formalsimplex.prepare.crash import crash_statuses
from formalsimplex.prepare.scaling import Scaled, scale, unscaled
from formalsimplex.prepare.standard import StandardForm
from formalsimplex.result import Result, Status
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings


class Job:
    def __init__(self, model: Model, options: Options) -> None:
        self.model, self.options = model, options
        self.budget = Budget(options.time_limit, options.iteration_limit)
        self.watch = Watch(model, options)
        self.textbook = choices.is_textbook(model, options)
        self.method = options.method  # `auto` is settled by the first engine.
        self.rule = choices.choose_rule(options)
        self.rule_factory = rule_factory(resolve_rule(self.rule))
        self.warnings: list[str] = []
        self.presolved = False
        self.fault = "the basis is too ill-conditioned to pivot on"  # Or why the last proof failed.

    def scale(self, form: StandardForm) -> Scaled:
        return scale(form) if self.options.scale and not self.textbook else unscaled(form)

    def open(self, scaled: Scaled, statuses: Flags | None, variables: Ints | None = None) -> Engine:
        """`variables` gives the model's variable for each of a presolved form's."""
        form = scaled.form
        dense = choices.is_dense(form, self.options.tableau_form)
        if statuses is None:
            if self.method == "auto":
                self.method = choices.choose_method(form, None, by_hand=self.textbook)
            # A dense tableau would pay a whole pivot for each column of a crash basis.
            if self.method == "primal" and self.options.scale and not (self.textbook or dense):
                statuses = crash_statuses(form)
        settings = Settings(self.method, self.rule_factory, dense, self.textbook, int(self.options.seed))
        engine = Engine(form, settings, statuses, self.budget, self.watch)
        if self.method == "auto":  # What a given basis is feasible for shows only once it is factorised.
            self.method = choices.choose_method(form, engine.point(), by_hand=self.textbook)
            engine.settings = engine.settings._replace(method=self.method)
        self.watch.attend(engine, scaled, variables)
        return engine

    def result(self, status: Status, **fields: Any) -> Result:
        return Result(
            model=self.model,
            status=status,
            method="formal" if self.method == "auto" else self.method,
            rule=rule_name(self.rule),
            iterations=self.budget.iterations,
            seconds=self.budget.seconds,
            warnings=tuple(self.warnings),
            presolved=self.presolved,
            trace=None if self.watch.trace is None else tuple(self.watch.trace),
            **fields,
        )
