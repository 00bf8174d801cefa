"""Between a Model and a `pulp.LpProblem`, of PuLP 3 or PuLP 4."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pulp

from formalsimplex.io.errors import ORDERED_SETS, warn_caller
from formalsimplex.io.names import Namer
from formalsimplex.io.pulp.layout import SENSE_OF_OBJECTIVE, SENSE_OF_RELATION, PulpLayout
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model


def to_pulp(model: Model) -> Any:
    """Convert `model` to an equivalent `pulp.LpProblem`.

    A name that PuLP cannot hold is changed, and a two-sided row becomes two constraints, each with a warning.
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a Model, not {type(model).__name__}")
    layout = PulpLayout(model)
    warn_caller(layout.warnings)
    return filled_problem(layout)[0]


def from_pulp(problem: Any) -> Model:
    """Convert `problem`, a `pulp.LpProblem`, to a `Model`. The problem is left as it is.

    The columns follow `problem.variables()`, and the rows the constraints. Integer variables stay integer.
    """
    if not isinstance(problem, pulp.LpProblem):
        raise TypeError(f"problem must be a pulp.LpProblem, not {type(problem).__name__}")
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise ValueError(ORDERED_SETS)
    variables, constraints = problem.variables(), named_constraints(problem)
    return Model(
        **numbers_of(problem, variables, range(len(constraints))),
        name=problem.name,
        objective_name=getattr(problem.objective, "name", None) or "",
        row_names=_distinct([name for name, _ in constraints]),
        column_names=_distinct([variable.name for variable in variables]),
    )


def named_constraints(problem: Any) -> list[tuple[str, Any]]:
    """The constraints with their names, in the order added. PuLP 3 keeps an unnamed one's name only as a key."""
    by_name = getattr(problem, "_constraints", problem.constraints)
    if isinstance(by_name, dict):
        return list(by_name.items())
    return [(constraint.name, constraint) for constraint in problem.constraints()]


def filled_problem(layout: PulpLayout) -> tuple[Any, list[Any]]:
    """The LpProblem, and its variables in the order of the model's columns."""
    variables, problem = pulp.LpProblem.fromDict(layout.as_dict())
    objective = problem.objective  # PuLP 4 hands out a copy.
    objective.constant = layout.model.offset
    problem.objective = objective
    return problem, [variables[name] for name in layout.columns]


def numbers_of(problem: Any, variables: Sequence[Any], row_of_constraint: Iterable[int]) -> dict[str, Any]:
    """Model's arguments other than names. The two constraints of a two-sided row come one after the other."""
    column_of = {hash(variable): j for j, variable in enumerate(variables)}  # PuLP's `==` builds a constraint.
    rows: list[int] = []
    columns: list[int] = []
    values: list[float] = []
    row_lower: list[float] = []
    row_upper: list[float] = []
    for row, (_, constraint) in zip(row_of_constraint, named_constraints(problem), strict=True):
        if row == len(row_lower):
            row_lower.append(-math.inf)
            row_upper.append(math.inf)
            for variable, value in constraint.items():
                rows.append(row)
                columns.append(column_of[hash(variable)])
                values.append(value)
        if constraint.sense != SENSE_OF_RELATION["<="]:
            row_lower[row] = 0 - constraint.constant
        if constraint.sense != SENSE_OF_RELATION[">="]:
            row_upper[row] = 0 - constraint.constant
    return {
        "matrix": Matrix.from_entries((len(row_lower), len(variables)), rows, columns, values),
        "row_lower": row_lower,
        "row_upper": row_upper,
        "lower": [-math.inf if variable.lowBound is None else variable.lowBound for variable in variables],
        "upper": [math.inf if variable.upBound is None else variable.upBound for variable in variables],
        "integer": [variable.cat != "Continuous" for variable in variables],
        **_objective_of(problem, column_of),
    }


def _objective_of(problem: Any, column_of: dict[int, int]) -> dict[str, Any]:
    objective, cost = problem.objective, np.zeros(len(column_of))
    for variable, value in () if objective is None else objective.items():
        cost[column_of[hash(variable)]] = value
    return {
        "cost": cost,
        "offset": 0.0 if objective is None else objective.constant,
        "sense": "maximize" if problem.sense == SENSE_OF_OBJECTIVE["maximize"] else "minimize",
    }


def _distinct(names: list[str | None]) -> list[str]:
    """Make the names distinct. PuLP lets two variables share one, as `a-b` and `a_b` come to."""
    namer, seen, distinct = Namer(filter(None, names)), set(), []
    for name in names:
        distinct.append(name if name and name not in seen else namer.new(name or "unnamed"))
        seen.add(name)
    return distinct
