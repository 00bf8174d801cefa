"""optlang's variables, constraints and objectives. Once in a model, each passes its changes on to the solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from math import isfinite
from typing import Any, Self

from optlang import interface, symbolics

from formalsimplex.adapters.optlang import INTERFACE
from formalsimplex.adapters.running import nonlinear_refusal


class Variable(interface.Variable):  # type: ignore[misc]  # The tools are not typed for us.
    """An optlang variable: a column of the model. It takes the arguments of optlang's own."""

    __module__ = INTERFACE

    def _set_type(self, value: str) -> None:
        interface.Variable.type.fset(self, value)
        if self.problem is not None:
            self.problem._note_type(self)

    type = interface.Variable.type.setter(_set_type)

    def _get_primal(self) -> Any:
        return self.problem._number("x", self)

    @property
    def dual(self) -> Any:
        """The reduced cost at the last optimum, or None outside a model."""
        return None if self.problem is None else self.problem._number("reduced_costs", self)


def linear_parts(expression: Any) -> tuple[dict[int, tuple[Any, float]], float]:
    """The terms under the ids of their variables, and the constant."""
    for form in (lambda: expression, expression.expand):  # Expanding is slow, and seldom needed.
        parts = form().as_coefficients_dict()
        if all(part.is_Symbol or part.is_Number for part in parts):
            terms = {id(part): (part, _finite(factor)) for part, factor in parts.items() if part.is_Symbol}
            return terms, sum(_finite(part * factor) for part, factor in parts.items() if part.is_Number)
    raise ValueError(nonlinear_refusal(f"{expression} is not linear"))


def _finite(number: Any) -> float:
    if not isfinite(number := float(number)):
        raise ValueError(f"a coefficient must be finite, not {number}")
    return float(number)


class LinearExpression:
    """The terms of a constraint or an objective. The symbolic expression, slow to build, is made on demand."""

    _expression: Any
    _problem: Any
    _terms: dict[int, tuple[Any, float]]
    _constant: float
    _is_stale = False

    def _parse(self) -> None:
        self._terms, self._constant = linear_parts(symbolics.sympify(self._get_expression()))

    def _get_expression(self) -> Any:
        if self._is_stale:
            terms = [symbolics.mul((symbolics.Real(value), variable)) for variable, value in self._terms.values()]
            self._expression = sum(terms[:1], symbolics.Integer(0)) if len(terms) < 2 else symbolics.add(terms)
            self._expression += self._constant or 0
            self._is_stale = False
        return self._expression

    @property
    def variables(self) -> set[Any]:
        """The variables that have a term."""
        return {variable for variable, _ in self._terms.values()}

    def _model(self) -> Any:
        if self._problem is None:
            raise ValueError("coefficients belong to a model: add this to one first")
        self._problem.update()
        return self._problem

    def get_linear_coefficients(self, variables: Iterable[Any]) -> dict[Any, float]:
        """Map each of `variables` to its coefficient."""
        self._model()
        return {variable: self._terms.get(id(variable), (None, 0.0))[1] for variable in variables}

    def set_linear_coefficients(self, coefficients: Mapping[Any, Any]) -> None:
        """Set the `coefficients`, a map from variables to numbers."""
        model = self._model()
        terms = [(model._own(variable), _finite(value)) for variable, value in coefficients.items()]
        model._set_terms(self, terms)
        for variable, value in terms:
            self._terms[id(variable)] = variable, value
            if not value:
                del self._terms[id(variable)]
        self._is_stale = True

    def _forget(self, variable: Any) -> None:
        self._is_stale |= self._terms.pop(id(variable), None) is not None

    def _changed_to(self, change: Callable[[Any], Any]) -> Self:
        expression = symbolics.sympify(change(self._get_expression()))
        old_terms, (self._terms, self._constant) = self._terms, linear_parts(expression)
        self._expression = expression
        if self._problem is not None:
            self._problem._restate(self, old_terms)
        return self

    def __iadd__(self, other: Any) -> Self:
        return self._changed_to(lambda expression: expression + other)

    def __isub__(self, other: Any) -> Self:
        return self._changed_to(lambda expression: expression - other)

    def __imul__(self, other: Any) -> Self:
        return self._changed_to(lambda expression: expression * other)

    def __itruediv__(self, other: Any) -> Self:
        return self._changed_to(lambda expression: expression / other)


class Constraint(LinearExpression, interface.Constraint):  # type: ignore[misc]
    """An optlang constraint on a linear `expression`. The other `arguments` and `keywords` are optlang's own."""

    __module__ = INTERFACE
    _INDICATOR_CONSTRAINT_SUPPORT = False

    def __init__(self, expression: Any, *arguments: Any, **keywords: Any) -> None:
        super().__init__(expression, *arguments, **keywords)
        self._parse()

    def _set_lb(self, value: Any) -> None:
        interface.Constraint.lb.fset(self, value)
        self._note_bounds()

    def _set_ub(self, value: Any) -> None:
        interface.Constraint.ub.fset(self, value)
        self._note_bounds()

    lb = interface.Constraint.lb.setter(_set_lb)
    ub = interface.Constraint.ub.setter(_set_ub)

    def _note_bounds(self) -> None:
        if self._problem is not None:
            self._problem._mirror.set_row_bounds([self], [self._row_bounds()])

    def _row_bounds(self) -> list[float | None]:
        return [None if side is None else float(side) - self._constant for side in (self.lb, self.ub)]

    @property
    def primal(self) -> Any:
        """The value of the expression at the last solve, or None outside a model."""
        activity = None if self._problem is None else self._problem._number("activities", self)
        return None if activity is None else activity + self._constant

    @property
    def dual(self) -> Any:
        """The dual at the last optimum, or None outside a model."""
        return None if self._problem is None else self._problem._number("duals", self)


class Objective(LinearExpression, interface.Objective):  # type: ignore[misc]
    """An optlang objective with a linear `expression`. The other `arguments` and `keywords` are optlang's own."""

    __module__ = INTERFACE

    def __init__(self, expression: Any, *arguments: Any, **keywords: Any) -> None:
        super().__init__(expression, *arguments, **keywords)
        self.direction = self._direction  # Which checks it.
        self._parse()

    @property
    def value(self) -> Any:
        """The objective's value at the last solve, or None outside a model."""
        return None if self._problem is None else self._problem._objective_value()
