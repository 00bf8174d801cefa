"""A *face* of a model: the same model with some columns and rows held at one of their bounds."""

from __future__ import annotations

from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.deferred import Computed
from formalsimplex.base.given_numbers import ExactEntries
from formalsimplex.model.decimals import exact_entries
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model, bounds_of, with_bounds

Sides: TypeAlias = NDArray[np.bool_]  # Two rows, for the lower and the upper bounds of the n + m variables.


def face_of(model: Model, held: Sides) -> Model:
    """The model with each variable fixed at the bound that `held` marks. Exact values of the bounds are kept."""
    (lower, upper), n = bounds_of(model), model.columns
    face = with_bounds(model, np.where(held[1], upper, lower), np.where(held[0], lower, upper))
    if not model._decimals:
        return face
    moves = {
        f"{kind}{side}": Computed(partial(exact_bounds, model, f"{kind}{side}", f"{kind}{other}", held[k, part]))
        for kind, part in (("", slice(n)), ("row_", slice(n, None)))
        for side, other, k in (("lower", "upper", 1), ("upper", "lower", 0))
    }
    return face._with_decimals(moves)


def with_cost_as_row(model: Model, name: str, lower: Any, upper: Any) -> Model:
    """The model with one more row, the last, which keeps `cost @ x` between `lower` and `upper`."""
    matrix, used = model.matrix, np.flatnonzero(model.cost)
    rows, columns = np.append(matrix.row, np.full(len(used), model.rows)), np.append(matrix.entry_columns(), used)
    longer = Matrix.from_entries(
        (model.rows + 1, model.columns), rows, columns, np.append(matrix.value, model.cost[used])
    )
    while name in model.row_names:
        name += "_"
    ends = {
        "row_lower": np.append(model.row_lower, float(lower)),
        "row_upper": np.append(model.row_upper, float(upper)),
    }

    def exact_ends(field: str, end: Any) -> ExactEntries:
        return exact_entries(model, field) | ({} if isinstance(end, float) else {model.rows: end})

    def exact_matrix() -> ExactEntries:
        old, last = np.flatnonzero(longer.row < model.rows).tolist(), (longer.start[1:] - 1).tolist()
        own = {old[k]: number for k, number in exact_entries(model, "matrix").items()}
        return own | {last[j]: number for j, number in exact_entries(model, "cost").items()}

    decimals = {
        field: Computed(partial(exact_ends, field, end)) for field, end in zip(ends, (lower, upper), strict=True)
    }
    wider = model.replace(matrix=longer, row_names=(*model.row_names, name), **ends)
    return wider._with_decimals({**decimals, "matrix": Computed(exact_matrix)})


def exact_bounds(model: Model, own: str, other: str, takes_other: NDArray[np.bool_]) -> ExactEntries:
    kept = {k: number for k, number in exact_entries(model, own).items() if not takes_other[k]}
    return kept | {k: number for k, number in exact_entries(model, other).items() if takes_other[k]}
