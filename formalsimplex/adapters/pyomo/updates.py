"""Pyomo finds what has changed in a model, and these hooks make the same edits to the solver."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pyomo.contrib.solver.common.persistent import PersistentSolverUtils
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core import maximize, value
from pyomo.core.expr.numvalue import is_constant
from pyomo.repn import generate_standard_repn

from formalsimplex.adapters.mirror import Mirror
from formalsimplex.adapters.running import nonlinear_refusal


class LinearForm:
    """A linear expression whose numbers may hang on mutable parameters and fixed variables."""

    def __init__(self, expression: Any, owner: Any) -> None:
        form = generate_standard_repn(expression, compute_values=False, quadratic=False)
        if not form.is_linear():
            raise IncompatibleModelError(nonlinear_refusal(f"{owner.name} is not linear"))
        self.constant = form.constant
        self._terms = list(zip(form.linear_vars, form.linear_coefs, strict=True))
        self._mutable = [term for term in self._terms if not is_constant(term[1])]
        self._values = [value(coefficient) for _, coefficient in self._mutable]

    @property
    def has_mutable_terms(self) -> bool:
        return bool(self._mutable)

    def terms(self) -> list[tuple[Any, float]]:
        return [(variable, float(value(coefficient))) for variable, coefficient in self._terms]

    def changed_terms(self) -> list[tuple[Any, float]]:
        """The terms that have changed since the last call. To rewrite an equal one would cost the factorisation."""
        old, self._values = self._values, [value(coefficient) for _, coefficient in self._mutable]
        changes = zip(self._mutable, old, self._values, strict=True)
        return [(variable, float(now)) for (variable, _), before, now in changes if now != before]


class LinearRow(LinearForm):
    def __init__(self, constraint: Any) -> None:
        lower, body, upper = constraint.to_bounded_expression()
        super().__init__(body, constraint)
        self._sides = lower, upper
        self.is_mutable = self.has_mutable_terms or not all(map(_stays, (lower, upper, self.constant)))

    def bounds(self) -> list[float | None]:
        sides = (None if side is None else value(side) for side in self._sides)
        return [None if side is None else side - value(self.constant) for side in sides]


def _stays(number: Any) -> bool:
    return number is None or bool(is_constant(number))


def _bounds(variable: Any) -> tuple[Any, Any]:
    """A variable's bounds, which are both its value if it is fixed."""
    lower, upper = (variable.value, variable.value) if variable.fixed else variable.bounds
    return lower, upper


class PyomoUpdates(PersistentSolverUtils):  # type: ignore[misc]  # The tools are not typed for us.
    _active_config: Any

    def _start_afresh(self) -> None:
        active = self._active_config
        PersistentSolverUtils.__init__(self)
        self._active_config = active
        self._mirror = Mirror()
        self._coming: dict[int, Any] = {}
        self._going: dict[int, Any] = {}
        self._mutable_rows: dict[Any, LinearRow] = {}
        self._mutable_columns: dict[int, Any] = {}
        self._goal: LinearForm | None = None

    def set_instance(self, model: Any) -> None:
        self._start_afresh()
        self._model = model
        self.add_block(model)

    def _caught_up(self) -> Mirror:
        """Apply Pyomo's pending additions and removals of variables in one batch, and return the mirror.

        One that went and came back, as with a constraint that is restated, keeps its column and its place in the basis.
        """
        mirror, coming, going = self._mirror, self._coming, self._going
        self._coming, self._going = {}, {}
        new, back = ([one for key, one in coming.items() if (key in going) == is_back] for is_back in (False, True))
        mirror.remove_columns([variable for key, variable in going.items() if key not in coming])
        mirror.add_columns(new, map(_bounds, new))
        mirror.set_bounds(back, map(_bounds, back))
        return mirror

    def _add_variables(self, variables: list[Any]) -> None:
        self._coming.update((id(variable), variable) for variable in variables)
        self._note_mutable_bounds(variables)

    def _update_variables(self, variables: list[Any]) -> None:
        self._caught_up().set_bounds(variables, map(_bounds, variables))
        self._note_mutable_bounds(variables)

    def _note_mutable_bounds(self, variables: Iterable[Any]) -> None:
        self._mutable_columns.update((id(one), one) for one in variables if not (_stays(one._lb) and _stays(one._ub)))

    def _remove_variables(self, variables: list[Any]) -> None:
        for variable in variables:
            if self._coming.pop(id(variable), None) is None:
                self._going[id(variable)] = variable
            self._mutable_columns.pop(id(variable), None)

    def _add_constraints(self, cons: list[Any]) -> None:
        rows = [LinearRow(constraint) for constraint in cons]
        self._caught_up().add_rows(cons, (row.terms() for row in rows), (row.bounds() for row in rows))
        self._mutable_rows.update(pair for pair in zip(cons, rows, strict=True) if pair[1].is_mutable)

    def _remove_constraints(self, cons: list[Any]) -> None:
        if unknown := [constraint for constraint in cons if constraint not in self._active_constraints]:
            raise ValueError(f"Cannot remove constraint {unknown[0].name}: it was not added")
        self._mirror.remove_rows(cons)
        for constraint in cons:
            self._mutable_rows.pop(constraint, None)

    def set_objective(self, obj: Any) -> None:
        self._goal = None  # Its variables may go before the new objective comes.
        super().set_objective(obj)

    def _set_objective(self, obj: Any) -> None:
        mirror = self._caught_up()
        goal = self._goal = LinearForm(0 if obj is None else obj.expr, obj)
        mirror.clear_costs()
        mirror.set_costs(goal.terms())
        mirror.solver.set_offset(float(value(goal.constant)))
        mirror.solver.set_sense("maximize" if obj is not None and obj.sense == maximize else "minimize")

    def update_parameters(self) -> None:
        mirror, variables = self._caught_up(), list(self._mutable_columns.values())
        mirror.set_bounds(variables, map(_bounds, variables))
        mirror.set_row_bounds(list(self._mutable_rows), (row.bounds() for row in self._mutable_rows.values()))
        for constraint, row in self._mutable_rows.items():
            mirror.set_terms(constraint, row.changed_terms())
        if self._goal is not None:
            mirror.set_costs(self._goal.changed_terms())
            mirror.solver.set_offset(float(value(self._goal.constant)))

    def _add_sos_constraints(self, cons: list[Any]) -> None:
        if cons:
            raise IncompatibleModelError(nonlinear_refusal(f"{cons[0].name} is a special ordered set"))

    def _remove_sos_constraints(self, cons: list[Any]) -> None:
        """Do nothing: such a constraint is refused when it is added."""

    def _add_parameters(self, params: list[Any]) -> None:
        """Do nothing: a parameter is read through the expressions that hold it."""

    _remove_parameters = _add_parameters
