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
from formalsimplex.model.model import Model, unknown_name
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
    """The least weighted move of rows' and columns' bounds that makes the model feasible, and the best plan under it.

    A weight is given once for all, for each in turn, or for some by name. `inf` holds a bound where it is. If no move
    can help, or time runs out, the answer is None, with a warning.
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
    if isinstance(given, Mapping):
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
