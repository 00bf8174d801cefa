"""One of several objectives, as LP and MPS files give it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from formalsimplex.io.parsing.entries import Entries
from formalsimplex.io.text import Text
from formalsimplex.model.objective import Objective

ATTRIBUTES = {"Priority": "priority", "Weight": "weight", "AbsTol": "abs_tol", "RelTol": "rel_tol"}  # In MPS's order.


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
