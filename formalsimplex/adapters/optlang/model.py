"""An optlang model on an open `Solver`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from io import StringIO
from math import nan
from typing import Any

import numpy as np
from optlang import interface
from optlang.container import Container
from optlang.exceptions import ContainerAlreadyContains, SolverError

from formalsimplex.adapters import running
from formalsimplex.adapters.mirror import Mirror, MirroredAnswer, Roster, Terms
from formalsimplex.adapters.optlang import INTERFACE, storing
from formalsimplex.adapters.optlang.configuration import Configuration
from formalsimplex.adapters.optlang.elements import Objective, Variable
from formalsimplex.driver.solver import Solver
from formalsimplex.io.cplex_lp.writer import lp_lines
from formalsimplex.io.reading import read
from formalsimplex.model.basis import Basis
from formalsimplex.model.result import Result, Status

_STATUSES = {
    Status.OPTIMAL: interface.OPTIMAL,
    Status.INFEASIBLE: interface.INFEASIBLE,
    Status.UNBOUNDED: interface.UNBOUNDED,
    Status.TIME_LIMIT: interface.TIME_LIMIT,
    Status.ITERATION_LIMIT: interface.ITERATION_LIMIT,
    Status.CUTOFF: interface.SUBOPTIMAL,
    Status.NUMERICAL_FAILURE: interface.NUMERIC,
}


class Model(interface.Model):  # type: ignore[misc]  # The tools are not typed for us.
    """An optlang model that formalsimplex solves.

    `problem` is the `Solver`, and `result` the whole Result of the last solve.

    That solve's numbers stay readable through later edits. They are None before it, and NaN where it gave none.
    """

    __module__ = INTERFACE
    _variables: Any
    _constraints: Any
    _objective: Any

    def _initialize_problem(self) -> None:
        self._mirror = Mirror()
        self._answer: MirroredAnswer | None = None
        self._integers: dict[int, Any] = {}
        self._rows_of: dict[int, dict[int, Any]] = defaultdict(dict)  # The constraints that have held each variable.

    def _initialize_model_from_problem(self, problem: Any) -> None:
        if not isinstance(problem, Solver):
            raise TypeError(f"problem must be a formalsimplex.Solver, not {type(problem).__name__}")
        self._initialize_problem()
        storing.fill(self, storing.contents_of_model(problem.model))

    @property
    def problem(self) -> Solver:
        """The `Solver` behind this model, with all edits applied."""
        return self._bring_up_to_date()

    def _bring_up_to_date(self) -> Solver:
        self.update()
        solver = self._mirror.solver
        solver.set_sense("maximize" if self._objective.direction == "max" else "minimize")
        solver.set_offset(self._objective._constant)
        return solver

    @property
    def result(self) -> Result | None:
        """The whole `Result` of the last solve, or None."""
        return self._answer and self._answer.result

    # ---- Edits ----

    def _own(self, variable: Any) -> Any:
        """This model's variable of the same name, since optlang lets one of another model stand for it."""
        return variable if variable.problem is self else self._variables[variable.name]

    def _add_variables(self, variables: Sequence[Any]) -> None:
        _refuse_repeats(variables, self._variables)
        if foreign := [variable for variable in variables if not isinstance(variable, Variable)]:
            raise TypeError(f"the variable {foreign[0].name} belongs to another optlang interface")
        self._mirror.add_columns(variables, ((variable.lb, variable.ub) for variable in variables))
        super()._add_variables(variables)
        self._integers.update((id(variable), variable) for variable in variables if variable.type != "continuous")

    def _add_missing_variables(self, expressions: Iterable[Any]) -> None:
        used = {key: variable for expression in expressions for key, (variable, _) in expression._terms.items()}
        if missing := [variable for variable in used.values() if variable.problem is not self]:
            self._add_variables(sorted(missing, key=lambda variable: variable.name))

    def _add_constraints(self, constraints: Sequence[Any], sloppy: bool = False) -> None:
        _refuse_repeats(constraints, self._constraints)
        self._add_missing_variables(constraints)
        terms = (constraint._terms.values() for constraint in constraints)
        self._mirror.add_rows(constraints, terms, (constraint._row_bounds() for constraint in constraints))
        super()._add_constraints(constraints, sloppy=True)
        for constraint in constraints:
            for key in constraint._terms:
                self._rows_of[key][id(constraint)] = constraint

    def _remove_variables(self, variables: Sequence[Any]) -> None:
        gone = _members(variables, self._variables, "Variable")
        self._mirror.remove_columns(gone)
        self._variables = Container(self._mirror.columns.owners)
        for variable in gone:
            for expression in (self._objective, *self._rows_of.pop(id(variable), {}).values()):
                expression._forget(variable)
            self._integers.pop(id(variable), None)
            del self._variables_to_constraints_mapping[variable.name]
            variable.problem = None

    def _remove_constraints(self, constraints: Sequence[Any]) -> None:
        gone = _members(constraints, self._constraints, "Constraint")
        self._mirror.remove_rows(gone)
        self._constraints = Container(self._mirror.rows.owners)
        for constraint in gone:
            for key in constraint._terms:
                self._rows_of[key].pop(id(constraint), None)
            constraint.problem = None

    def _set_variable_bounds_on_problem(self, var_lb: list[Any], var_ub: list[Any]) -> None:
        variables = list({id(one): one for one, _ in var_lb + var_ub if one.problem is self}.values())
        self._mirror.set_bounds(variables, ((variable.lb, variable.ub) for variable in variables))

    def _note_type(self, variable: Any) -> None:
        self._integers.pop(id(variable), None)
        if variable.type != "continuous":
            self._integers[id(variable)] = variable
        self._pending_modifications.var_lb.append((variable, variable.lb))  # A binary variable has new bounds.

    def _set_terms(self, expression: Any, terms: Terms) -> None:
        if expression is self._objective:
            self._mirror.set_costs(terms)
            return
        self._mirror.set_terms(expression, terms)
        for variable, value in terms:
            self._rows_of[id(variable)][id(expression)] = expression
            if not value:
                del self._rows_of[id(variable)][id(expression)]

    def _restate(self, expression: Any, old_terms: dict[int, tuple[Any, float]]) -> None:
        """Bring the solver up to date with the new expression of a constraint or of the objective."""
        self.update()
        self._add_missing_variables([expression])
        cleared = {key: (variable, 0.0) for key, (variable, _) in old_terms.items() if variable.problem is self}
        self._set_terms(expression, list((cleared | expression._terms).values()))
        if expression is not self._objective:
            expression._note_bounds()

    def _set_objective(self, objective: Any) -> None:
        if not isinstance(objective, Objective):
            objective = Objective.clone(objective, model=self)
        self.update()
        self._add_missing_variables([objective])
        old, self._objective = self._objective, objective
        old.problem, objective.problem = None, self
        self._restate(objective, old._terms)

    objective = interface.Model.objective.setter(_set_objective)

    # ---- Answers ----

    @property
    def is_integer(self) -> bool:
        """Whether an integer variable stops a solve. Fixed or relaxed ones do not, so COBRApy still gives duals."""
        return self._first_integer() is not None

    def _first_integer(self) -> Any:
        self.update()
        integers = () if self.configuration.relax else self._integers.values()
        return next((one for one in integers if not running.is_fixed_whole(one.lb, one.ub)), None)

    def optimize(self) -> str:
        """Solve the model, and return optlang's status."""
        if (integer := self._first_integer()) is not None:
            raise SolverError(running.integer_refusal(integer.name, "configuration.relax = True"))
        self._bring_up_to_date()
        self._answer = self._status = None
        settings = self.configuration
        self._answer = self._mirror.answer(running.with_log(settings._choices(), settings.verbosity > 1))
        result = self._answer.result
        running.pass_on_warnings(result)
        if self.configuration.verbosity > 1:
            print(running.summary(result))
        self._status = _STATUSES[result.status]
        return str(self._status)

    def _objective_value(self) -> float | None:
        result = self.result
        return result.objective if result is not None and running.has_feasible_point(result) else None

    def _number(self, quantity: str, owner: Any) -> float | None:
        if self._answer is None:
            return None
        vector = getattr(self._answer.result, quantity)
        roster = self._answer.columns if quantity in ("x", "reduced_costs") else self._answer.rows
        return nan if vector is None else roster.pick(vector, owner)

    # optlang would ask each variable and constraint in turn, which takes far longer than a re-solve.

    def _numbers(self, quantity: str) -> list[float | None]:
        self.update()
        kind = "columns" if quantity in ("x", "reduced_costs") else "rows"
        present = getattr(self._mirror, kind)
        if self._answer is None or (vector := getattr(self._answer.result, quantity)) is None:
            return [None if self._answer is None else nan] * len(present.owners)
        roster: Roster = getattr(self._answer, kind)
        return roster.pick_all(vector, present)

    def _get_primal_values(self) -> list[float | None]:
        return self._numbers("x")

    def _get_reduced_costs(self) -> list[float | None]:
        return self._numbers("reduced_costs")

    def _get_shadow_prices(self) -> list[float | None]:
        return self._numbers("duals")

    def _get_variables_names(self) -> list[str]:
        self.update()
        return [variable._name for variable in self._mirror.columns.owners]

    def _get_constraint_names(self) -> list[str]:
        self.update()
        return [constraint._name for constraint in self._mirror.rows.owners]

    # ---- Copies ----

    def to_lp(self) -> str:
        """The model as text in CPLEX's LP format."""
        lines, _ = lp_lines(storing.model_of(storing.contents_of(self)))
        return "".join(f"{line}\n" for line in lines)

    @classmethod
    def from_lp(cls, lp_form: str) -> Model:
        """Make a model from `lp_form`, a text in CPLEX's LP format."""
        return cls(problem=Solver(read(StringIO(lp_form))))

    def __getstate__(self) -> dict[str, Any]:
        basis, settings = self.problem.basis, self.configuration.__getstate__()
        statuses = None if basis is None else basis._statuses.tolist()
        return {"contents": storing.contents_of(self), "basis": statuses, "settings": settings, "status": self.status}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a copy. That of a solved model is solved again from its basis, as in optlang's own interfaces."""
        interface.Model.__init__(self, state["contents"]["name"])
        storing.fill(self, state["contents"])
        self.configuration = Configuration(self, **state["settings"])
        if state["basis"] is not None:
            self.problem.basis = Basis(self.problem.model, np.array(state["basis"], np.int8))
        if state["status"] == interface.OPTIMAL and not self.is_integer:
            self.optimize()


def _refuse_repeats(newcomers: Sequence[Any], container: Any) -> None:
    """Raise for a repeated name before anything is added, so that the solver and the container stay in step."""
    seen: set[str] = set()
    for newcomer in newcomers:
        if newcomer.name in seen or newcomer.name in container:
            raise ContainerAlreadyContains(f"the model already holds an object with the name {newcomer.name!r}")
        seen.add(newcomer.name)


def _members(given: Sequence[Any], container: Any, noun: str) -> list[Any]:
    if strangers := [one.name for one in given if one.name not in container]:
        raise LookupError(f"{noun} {strangers[0]} is not in the model")
    return list({one.name: container[one.name] for one in given}.values())
