"""An optlang model as plain data, which is far quicker to copy and pickle than its symbolic expressions."""

from __future__ import annotations

from math import inf, isfinite
from typing import Any, TypedDict

from optlang import symbolics

from formalsimplex.adapters.optlang.elements import Constraint, Objective, Variable
from formalsimplex.io.export import column_entries
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model

Entries = list[tuple[int, float]]  # The position of a variable, and its coefficient.


class Contents(TypedDict):
    name: str | None
    variables: list[tuple[str, Any, Any, str]]  # Name, bounds and type.
    constraints: list[tuple[str, Any, Any, Entries, float]]  # Name, bounds, terms and constant.
    objective: tuple[str, str, Entries, float]  # Name, direction, terms and constant.


def contents_of(model: Any) -> Contents:
    position = {id(variable): j for j, variable in enumerate(model.variables)}

    def parts(expression: Any) -> tuple[Entries, float]:
        return [(position[key], value) for key, (_, value) in expression._terms.items()], expression._constant

    return {
        "name": model.name,
        "variables": [(one.name, one.lb, one.ub, one.type) for one in model.variables],
        "constraints": [(one.name, one.lb, one.ub, *parts(one)) for one in model.constraints],
        "objective": (model.objective.name, model.objective.direction, *parts(model.objective)),
    }


def fill(model: Any, contents: Contents) -> None:
    variables = [Variable(name, lb=lower, ub=upper, type=kind) for name, lower, upper, kind in contents["variables"]]

    def holding(expression: Any, entries: Entries, constant: float) -> Any:
        expression._terms = {id(variables[j]): (variables[j], value) for j, value in entries}
        expression._constant, expression._is_stale = constant, True
        return expression

    model.add(variables)
    model.add(
        holding(Constraint(symbolics.Zero, lb=lower, ub=upper, name=name, sloppy=True), entries, constant)
        for name, lower, upper, entries, constant in contents["constraints"]
    )
    name, direction, entries, constant = contents["objective"]
    model.objective = holding(Objective(0, name=name, direction=direction), entries, constant)


def contents_of_model(model: Model) -> Contents:
    def side(bound: float) -> float | None:
        return float(bound) if isfinite(bound) else None

    entries = column_entries(model.matrix.transposed())
    columns = zip(model.column_names, model.lower, model.upper, strict=True)
    rows = zip(model.row_names, model.row_lower, model.row_upper, entries, strict=True)
    costs = [(j, cost) for j, cost in enumerate(model.cost.tolist()) if cost]
    return {
        "name": model.name or None,
        "variables": [(name, side(lower), side(upper), "continuous") for name, lower, upper in columns],
        "constraints": [(name, side(lower), side(upper), own, 0.0) for name, lower, upper, own in rows],
        "objective": (model.objective_name or "objective", model.sense[:3], costs, model.offset),
    }


def model_of(contents: Contents) -> Model:
    variables, constraints = contents["variables"], contents["constraints"]
    _, direction, costs, offset = contents["objective"]
    entries = [(i, j, value) for i, constraint in enumerate(constraints) for j, value in constraint[3]]
    rows, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
    cost_of = dict(costs)
    return Model(
        [cost_of.get(j, 0.0) for j in range(len(variables))],
        Matrix.from_entries((len(constraints), len(variables)), rows, columns, values),
        [-inf if lower is None else float(lower) - constant for _, lower, _, _, constant in constraints],
        [inf if upper is None else float(upper) - constant for _, _, upper, _, constant in constraints],
        [-inf if lower is None else float(lower) for _, lower, _, _ in variables],
        [inf if upper is None else float(upper) for _, _, upper, _ in variables],
        sense="maximize" if direction == "max" else "minimize",
        offset=offset,
        integer=[kind != "continuous" for *_, kind in variables],
        row_names=[constraint[0] for constraint in constraints],
        column_names=[variable[0] for variable in variables],
    )
