"""`repair`: the least change that makes a model feasible, with a weight for each row and bound."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from formalsimplex.analysis.extras import with_verdict
from formalsimplex.analysis.repair import repaired
from formalsimplex.base.arrays import Reals, given_reals
from formalsimplex.driver.arguments import check_arguments
from formalsimplex.driver.solve import solve_with
from formalsimplex.io.errors import warn_caller
from formalsimplex.model.labels import as_mapping
from formalsimplex.model.lookup import unknown_name
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.model.result import Repair
from formalsimplex.simplex.budget import OutOfBudget


def repair(
    model: Model,
    row_weights: Mapping[str, float] | ArrayLike = 1,
    bound_weights: Mapping[str, float] | ArrayLike = inf,
    *,
    exact: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
) -> Repair | None:
    """Find the least weighted move of bounds that makes `model` feasible, and the best plan under it.

    `row_weights` and `bound_weights` are the costs of moving a row's and a column's bounds by one unit. Each is one
    number for all, one for each in turn, or a map from some names to numbers. `inf` holds a bound where it is, so by
    default only the rows move. `exact`, `relax` and `time_limit` are as in `solve`.

    Return a `Repair`. If no move can help, or time runs out, return None, with a warning.
    """
    options = Options(exact=exact, relax=relax, time_limit=time_limit)
    check_arguments(model, options)
    of_columns = _weights("bound_weights", bound_weights, "column", model.column_names, inf)
    weights = np.concatenate((of_columns, _weights("row_weights", row_weights, "row", model.row_names, 1.0)))
    try:
        found, warnings = repaired(model, weights, lambda elastic: with_verdict(solve_with(elastic, options)))
    except (OutOfBudget, ArithmeticError) as stop:
        cause = stop if isinstance(stop, ArithmeticError) else "time ran out"
        found, warnings = None, (f"there is no repair: {cause}",)
    warn_caller(list(warnings))
    return found


def _weights(argument: str, given: Any, noun: str, names: tuple[str, ...], default: float) -> Reals:
    if isinstance(given := as_mapping(argument, given, names), Mapping):
        if unknown := sorted(map(str, given.keys() - set(names))):
            raise ValueError(unknown_name(noun, unknown[0], names))
        given = [given.get(name, default) for name in names]
    try:
        weights = np.broadcast_to(given_reals(given), len(names))
    except (TypeError, ValueError):
        raise ValueError(f"{argument} must be a number, {len(names)} numbers, or a map from names to numbers") from None
    if not (weights >= 0).all():
        raise ValueError(f"{argument} must be 0 or more")
    return weights
