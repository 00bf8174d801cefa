"""What a solve was asked to do. No stage changes it: one that needs another model or option makes a new request."""

from __future__ import annotations

from typing import Any, NamedTuple

from formalsimplex.base.deferred import Deferred, built
from formalsimplex.driver import plan
from formalsimplex.io.rule_file import resolve_rule
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.options import Options
from formalsimplex.model.pivot_rule import rule_name
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import StandardForm, standard_form
from formalsimplex.prepare.scaling import MatrixScaling, Scaled, matrix_scaling, unscaled
from formalsimplex.simplex.rules.choice import rule_factory
from formalsimplex.simplex.settings import RuleFactory


class Request(NamedTuple):
    """`form` is the standard form of the model in `source`, whose objective is `sign` times that of the form.

    A `textbook` solve pivots as by hand, on the model as it is written.
    """

    source: Model | Deferred[Model]
    form: StandardForm
    sign: int
    options: Options
    rule_name: str
    rule: RuleFactory
    textbook: bool = False

    @classmethod
    def of(cls, model: Model, options: Options) -> Request:
        return cls.of_form(model, standard_form(model), sense_sign(model), options)

    @classmethod
    def of_form(cls, source: Model | Deferred[Model], form: StandardForm, sign: int, options: Options) -> Request:
        rule = plan.choose_rule(options)
        return cls(source, form, sign, options, rule_name(rule), rule_factory(resolve_rule(rule)))

    @property
    def model(self) -> Model:
        return built(self.source)

    @property
    def scales(self) -> bool:
        return self.options.scale and not self.textbook

    def scale(self, form: StandardForm, known: MatrixScaling | None = None) -> tuple[MatrixScaling | None, Scaled]:
        """Scale a form by the `known` scaling of its matrix, or else by a new one if this request scales at all."""
        scaling = known or (matrix_scaling(form.matrix) if self.scales else None)
        return scaling, scaling.of(form) if scaling else unscaled(form)

    def result(self, status: Status, **fields: Any) -> Result:
        """Make a result that `Log.stamped` has still to complete. The constructor of a frozen class is too slow."""
        result = Result.__new__(Result)
        vars(result).update(fields, model=self.source, status=status, rule=self.rule_name)
        vars(result).update(method="", iterations=0, seconds=0.0)
        return result
