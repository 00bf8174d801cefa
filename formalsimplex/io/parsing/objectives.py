"""One of several objectives, as LP and MPS files give it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.text import Text
from formalsimplex.model.objective import Objective

ATTRIBUTES = {"Priority": "priority", "Weight": "weight", "AbsTol": "abs_tol", "RelTol": "rel_tol"}  # In MPS's order.
GUROBI_ABS_TOL = 1e-6  # Its default, which it writes for every objective.
GUROBI_TOLERANCES = (
    "AbsTol and RelTol of {} are read as CPLEX reads them: how much that objective may worsen. On a linear program "
    "Gurobi ignores RelTol and takes AbsTol as a limit on reduced costs, so its answer may differ"
)


class ParsedObjective(NamedTuple):
    """`heading` has all but the cost and the constant, which are in `terms`."""

    heading: Objective
    terms: Entries


def heading_of(name: str, attributes: Mapping[str, float], text: Text, position: int) -> Objective:
    for word, value in attributes.items():
        if not math.isfinite(value):
            raise text.error(position, f"an objective's {word} must be finite")
        if word == "Priority" and value != int(value):
            raise text.error(position, f"an objective's Priority is a whole number, not {value:g}")
        if word.endswith("Tol") and value < 0:
            raise text.error(position, f"an objective's {word} is 0 or more, not {value:g}")
    fields: dict[str, Any] = {ATTRIBUTES[word]: value for word, value in attributes.items()}
    return Objective(None, name, **fields)._replace(priority=int(fields.get("priority", 0)))


def warn_of_gurobi_tolerances(objectives: Sequence[ParsedObjective], text: Text) -> None:
    """Warn, for a file of Gurobi's, of the tolerances that were set and that a later priority can use."""
    last = min((heading.priority for heading, _ in objectives), default=0)
    for heading, _ in objectives:
        if heading.priority > last and (heading.rel_tol > 0 or heading.abs_tol > GUROBI_ABS_TOL):
            text.warn(-1, GUROBI_TOLERANCES, heading.name)
