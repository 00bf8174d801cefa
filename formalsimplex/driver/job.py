"""What the stages of one solve share, and how each opens an engine."""

from __future__ import annotations

from copy import copy
from typing import Any

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.deferred import Deferred, built
from formalsimplex.driver import choices
from formalsimplex.driver.watch import Watch
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.pivot_rule import rule_name
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.crash import crash_statuses
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.prepare.standard import standard_form
from formalsimplex.simplex.budget import Budget
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import Settings
from formalsimplex.tableau.base import WorkingTableau


class Job:
    """`form` is the standard form of the model in `source`, whose objective is `sign` times that of the form."""

    def __init__(self, source: Model | Deferred[Model], form: StandardForm, sign: int, options: Options) -> None:
        self.source, self.form, self.sign, self.options = source, form, sign, options
        self.budget = Budget(options.time_limit, options.iteration_limit)
        self.watch = Watch(self.model, options) if options.trace or options.on_step or options.on_progress else None
        self.textbook = False
        self.method = options.method  # `auto` is settled by the first engine.
        self.rule = choices.choose_rule(options)
        self.rule_factory = rule_factory(resolve_rule(self.rule))
        self.warnings: list[str] = []
        self.presolved = False
        self.allows_rounded_data = not options.exact

    @property
    def model(self) -> Model:
        return built(self.source)

    @property
    def scales(self) -> bool:
        return self.options.scale and not self.textbook

    def on(self, model: Model) -> Job:
        """A part of this job that solves another model, with the same budget and trace."""
        part = copy(self)
        part.source, part.form, part.warnings = model, standard_form(model), []
        return part

    def open(
        self,
        scaled: Scaled,
        statuses: Flags | None,
        variables: Ints | None = None,
        tableau: WorkingTableau | None = None,
    ) -> Engine:
        """`variables` gives the model's variable for each of a presolved form's."""
        form = scaled.form
        dense = tableau is None and choices.is_dense(form, self.options.tableau_form)
        if statuses is None:
            if self.method == "auto":
                self.method = choices.choose_method(form, None, by_hand=self.textbook)
            # A dense tableau would pay a whole pivot for each column of a crash basis.
            if self.method == "primal" and self.scales and not dense:
                statuses = crash_statuses(form)
        method = "formal" if self.method == "auto" else self.method
        network = choices.use_network(form, self.options, method) and not self.textbook
        settings = Settings(method, self.rule_factory, dense, self.textbook, int(self.options.seed), network)
        engine = Engine(form, settings, statuses, self.budget, self.watch, tableau)
        self.attend(engine, scaled, variables)
        return engine

    def attend(self, engine: Engine, scaled: Scaled, variables: Ints | None = None) -> None:
        """From now on the engine spends this job's budget, and reports to its watch."""
        engine.budget, engine.observer = self.budget, self.watch
        if self.watch is not None:
            self.watch.attend(engine, scaled, variables)

    def settle_method(self, engine: Engine) -> None:
        """What a given basis is feasible for shows only once it is factorised."""
        if self.method == "auto":
            self.method = choices.choose_method(engine.form, engine.point(), by_hand=self.textbook)

    def result(self, status: Status, **fields: Any) -> Result:
        """Made without the constructor, which sets each field of a frozen class by a slow call."""
        result = Result.__new__(Result)
        fields["model"], fields["status"], fields["rule"] = self.source, status, rule_name(self.rule)
        fields["method"] = "formal" if self.method == "auto" else self.method
        fields["iterations"], fields["seconds"] = self.budget.iterations, self.budget.seconds
        fields["warnings"], fields["presolved"] = tuple(self.warnings), self.presolved
        if self.watch is not None and self.watch.trace is not None:
            fields["trace"], fields["_trace_note"] = tuple(self.watch.trace), self.watch.note
        vars(result).update(fields)
        return result
