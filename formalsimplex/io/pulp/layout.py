"""A model in the terms that PuLP has: one-sided constraints and plain names. This module does not import PuLP."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from formalsimplex.io.export import (
    Renaming,
    column_entries,
    one_line,
    one_sided,
    refuse_several_objectives,
    split_notice,
)
from formalsimplex.io.names import Namer
from formalsimplex.model.model import Model

# PuLP's own constants.
SENSE_OF_RELATION = {"<=": -1, "=": 0, ">=": 1}
SENSE_OF_OBJECTIVE = {"minimize": 1, "maximize": -1}
UNDERSCORED = str.maketrans(dict.fromkeys("-+[] >/", "_"))


class PulpLayout:
    """The map between a model and its LpProblem: constraint k is `sides[k]`, and column j is named `columns[j]`."""

    def __init__(self, model: Model) -> None:
        refuse_several_objectives(model, "PuLP")
        self.model = model
        self.sides = one_sided(model)
        variables, constraints = Renaming("PuLP", _variable_name), Renaming("PuLP", _constraint_name)
        self.columns = variables.of(model.column_names)
        wanted = [*self.sides.names, model.objective_name]
        *self.constraints, self.objective = constraints.of(wanted, unnamed="OBJ")
        self.warnings = split_notice(self.sides, "PuLP") + variables.notice() + constraints.notice()

    def as_dict(self) -> dict[str, Any]:
        """What `LpProblem.fromDict` of PuLP 3 and 4 takes. It has no place for the objective's constant."""
        model = self.model
        rows = list(column_entries(model.matrix.transposed()))
        bounds = zip(self.columns, model.lower.tolist(), model.upper.tolist(), model.integer.tolist(), strict=True)
        # PuLP 3 forgets a variable that stands nowhere, so such a one gets a cost of zero.
        in_objective = np.flatnonzero((model.cost != 0) | (np.diff(model.matrix.start) == 0))
        return {
            "parameters": parameters(one_line(model.name).replace(" ", "_"), SENSE_OF_OBJECTIVE[model.sense]),
            "objective": {
                "name": self.objective if model.objective_name else None,
                "coefficients": self._coefficients([(j, model.cost.item(j)) for j in in_objective.tolist()]),
            },
            "variables": [variable(*column) for column in bounds],
            "constraints": [
                constraint(name, SENSE_OF_RELATION[side.relation], self._coefficients(rows[side.row]), 0.0 - side.limit)
                for side, name in zip(self.sides, self.constraints, strict=True)
            ],
            "sos1": [],
            "sos2": [],
        }

    def _coefficients(self, entries: list[tuple[int, float]]) -> list[dict[str, Any]]:
        return [{"name": self.columns[column], "value": value} for column, value in entries]


def parameters(name: str, sense: int) -> dict[str, Any]:
    return {"name": name, "sense": sense, "status": 0, "sol_status": 0}


def variable(name: str, lower: float, upper: float, integer: bool) -> dict[str, Any]:
    return {
        "name": name,
        "cat": "Integer" if integer else "Continuous",
        "lowBound": None if lower == -math.inf else lower,
        "upBound": None if upper == math.inf else upper,
        "varValue": None,
        "dj": None,
    }


def constraint(name: str, sense: int, coefficients: list[dict[str, Any]], constant: float) -> dict[str, Any]:
    return {"name": name, "sense": sense, "coefficients": coefficients, "pi": None, "constant": constant}


def json_lines(model: Model) -> tuple[Iterator[str], list[str]]:
    """The lines of PuLP's JSON, and the warnings."""
    layout = PulpLayout(model)
    document, warnings = layout.as_dict(), layout.warnings
    if model.offset:
        name = Namer(layout.columns).new("objective_constant")
        document["variables"].append(variable(name, 1.0, 1.0, False))
        document["objective"]["coefficients"].append({"name": name, "value": model.offset})
        warnings.append(f"PuLP's JSON has no constant in the objective, so it is the cost of {name!r}, fixed at 1")
    return iter([json.dumps(document, allow_nan=False)]), warnings


def _variable_name(name: str) -> str:
    return one_line(name).translate(UNDERSCORED) or "_"


def _constraint_name(name: str) -> str:
    """Make a name legal for a PuLP constraint. PuLP 4 keeps a leading underscore for names of its own."""
    name = _variable_name(name)
    return f"c{name}" if name.startswith("_") else name
