"""What-ifs: a model with some of its right-hand sides and costs set to other values."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import Any

from formalsimplex.model.editing.edited_model import EditedModel
from formalsimplex.model.model import Model


def with_changes(model: Model, rhs: Mapping[str, float | Fraction], costs: Mapping[str, float | Fraction]) -> Model:
    """The model with these right-hand sides and costs. An unknown name raises ValueError, with the nearest ones."""
    edited = EditedModel(model)
    for kind, changes in (("rhs", rhs), ("cost", costs)):
        for name, value in changes.items():
            set_parameter(edited, kind, parameter_position(edited, kind, name), value)
    return edited.snapshot().value


def changes_dict(rhs: Mapping[str, float | Fraction], costs: Mapping[str, float | Fraction]) -> dict[str, Any]:
    """The changes as an object for JSON. Fractions are also under `exact`, so that an exact answer can be verified."""
    kinds = {"rhs": rhs, "costs": costs}
    changes: dict[str, Any] = {kind: {name: float(v) for name, v in given.items()} for kind, given in kinds.items()}
    exact = {
        kind: {name: str(v) for name, v in given.items() if isinstance(v, Fraction)} for kind, given in kinds.items()
    }
    return changes | ({"exact": exact} if any(exact.values()) else {})


def parameter_position(edited: EditedModel, kind: str, name: str) -> int:
    """The position of the named column, or of the named row, which must have one finite bound or two equal ones."""
    try:
        position = (edited.rows if kind == "rhs" else edited.columns).position(name)
    except KeyError as error:
        raise ValueError(error.args[0]) from None
    if kind == "rhs":
        lower, upper = edited.rows.values("lower")[position], edited.rows.values("upper")[position]
        if lower == -inf and upper == inf:
            raise ValueError(f"row {name!r} is free, so it has no right-hand side")
        if lower != upper and lower > -inf and upper < inf:
            raise ValueError(f"row {name!r} is ranged, from {lower:g} to {upper:g}, so it has no one right-hand side")
    return position


def set_parameter(edited: EditedModel, kind: str, position: int, value: float | Fraction) -> None:
    if kind == "cost":
        edited.set_costs(position, value)
    else:
        lower, upper = (value if abs(edited.rows.values(side)[position]) < inf else None for side in ("lower", "upper"))
        edited.set_bounds(edited.rows, position, lower, upper)
