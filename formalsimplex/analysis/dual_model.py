"""The dual of a model, as a model that has the same optimum.

Each bound of the model gets a price, which is a column of the dual, with the bound as its cost:

    minimise c'x  with  Ax >= b,  l <= x <= u        maximise b'y + l'v + u'w  with  A'y + v + w = c,  y, v >= 0 >= w

A price is the change of the objective for a unit rise of its bound, so to maximise turns every sign. Two equal bounds
share one free price. The price of a column's bound 0 costs nothing, and is left to be the slack of the dual's row.
Numbers are only moved and never computed, so there is no round-off, and the duals of the dual are the model's values.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from formalsimplex.io.names import Namer
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import INFINITE_BOUND, Model, sense_sign
from formalsimplex.model.objective import priorities_of


class _BoundPrice(NamedTuple):
    """A column of the dual: the `side` of a row or column that it prices, and the interval in which it must lie."""

    side: str
    bound: float
    least: float
    most: float


def dual_model(model: Model) -> Model:
    """Its first columns carry the names of the model's rows, and its rows those of the model's columns.

    The other columns price the upper side of a ranged row, or a column's bound, and are named as in `x_upper`.
    """
    _check(model)
    sign, namer = sense_sign(model), Namer(model.row_names)
    of_rows = [
        list(_prices(*bounds, sign)) or [_BoundPrice("free", 0.0, 0.0, 0.0)]
        for bounds in zip(model.row_lower.tolist(), model.row_upper.tolist(), strict=True)
    ]
    ranged = [i for i, prices in enumerate(of_rows) if len(prices) == 2]
    prices = [each[0] for each in of_rows] + [of_rows[i][1] for i in ranged]
    names = [*model.row_names, *(namer.new(f"{model.row_names[i]}_upper") for i in ranged)]
    row_lower, row_upper, bounded = model.cost.copy(), model.cost.copy(), []
    for j, bounds in enumerate(zip(model.lower.tolist(), model.upper.tolist(), strict=True)):
        for price in _prices(*bounds, sign):
            if price.bound == 0 and price.side != "fixed":  # A'y = c - price
                row_lower[j], row_upper[j] = row_lower[j] - price.most, row_upper[j] - price.least
            else:
                prices.append(price)
                names.append(namer.new(f"{model.column_names[j]}_{price.side}"))
                bounded.append(j)
    return Model(
        [price.bound for price in prices],
        _matrix(model, [*range(model.rows), *ranged], bounded),
        row_lower,
        row_upper,
        [price.least for price in prices],
        [price.most for price in prices],
        sense="minimize" if model.sense == "maximize" else "maximize",
        offset=model.offset,
        name=model.name,
        objective_name=model.objective_name,
        row_names=model.column_names,
        column_names=names,
    )


def _check(model: Model) -> None:
    if model.integer.any():
        raise ValueError("a model with integer variables has no dual, though its relaxation has")
    if len(priorities_of(model.objectives)) > 1:
        raise ValueError("a model whose objectives have several priorities has no single dual")
    for j in np.flatnonzero(np.abs(model.cost) >= INFINITE_BOUND)[:1]:
        raise ValueError(
            f"the cost {model.cost[j]:g} of {model.column_names[j]!r} would be a right-hand side of the dual, "
            f"where {INFINITE_BOUND:g} and more stand for infinity"
        )


def _prices(lower: float, upper: float, sign: int) -> Iterator[_BoundPrice]:
    if lower == upper:
        yield _BoundPrice("fixed", lower, -inf, inf)
        return
    for side, bound, way in (("lower", lower, sign), ("upper", upper, -sign)):
        if abs(bound) < inf:
            yield _BoundPrice(side, bound, *((0.0, inf) if way > 0 else (-inf, 0.0)))


def _matrix(model: Model, rows: list[int], columns: list[int]) -> Matrix:
    """These rows of the model as columns, and then a unit column for each of these columns."""
    turned = model.matrix.transposed().with_columns(np.array(rows, np.intp))
    return Matrix.from_entries(
        (model.columns, len(rows) + len(columns)),
        np.concatenate((turned.row, columns)),
        np.concatenate((turned.entry_columns(), len(rows) + np.arange(len(columns)))),
        np.concatenate((turned.value, np.ones(len(columns)))),
    )
