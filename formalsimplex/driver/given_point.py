"""Start from a point that the user has: a plan of their own, or another solver's answer. It need not be feasible."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np

from formalsimplex.base.arrays import Reals, given_reals
from formalsimplex.base.tolerances import GIVEN_AT_BOUND
from formalsimplex.driver.log import Log
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.request import Request
from formalsimplex.model.labels import as_mapping
from formalsimplex.model.model import Model, own_name
from formalsimplex.model.result import Status
from formalsimplex.proof.tolerance import System
from formalsimplex.simplex.crossover import cross_over, first_basis, partition


def basis_near(request: Request, log: Log) -> tuple[ModelEngine, Status | None]:
    """Cross over from the user's point. Return an engine at the basis, and any limit that has ended this early."""
    model, form = request.model, request.form
    values, sizes = System(model).point(_values_in(model, request.options.point, log.notices))
    for bound in (form.lower, form.upper):
        values = np.where(np.abs(values - bound) <= GIVEN_AT_BOUND * sizes, bound, values)
    scaling, scaled = request.scale(form)
    point = partition(scaled.form, values / scaled.factors, np.zeros(len(values)))
    near = ModelEngine.open(request, first_basis(scaled.form, point), scaling).serving(request, log)
    limit = log.budget.advance(cross_over(near.engine, point), inf)
    log.end_stage("crossover", form)
    return near, limit


def _values_in(model: Model, given: Any, warnings: list[str]) -> Reals:
    """Within the bounds. A column that has no value, or NaN, is at 0 or the bound nearest to it."""
    if isinstance(given := as_mapping("point", given, model.column_names), Mapping):
        by_name = _by_own_names(model, given, warnings)
        given = [by_name.get(name, 0.0) for name in model.column_names]
    try:
        values = given_reals(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"point must hold numbers: {error}") from None
    if values.shape != (model.columns,) or np.isinf(values).any():
        raise ValueError(f"point must map names to finite numbers, or hold one for each of the {model.columns} columns")
    return np.asarray(np.nan_to_num(values).clip(model.lower, model.upper))


def _by_own_names(model: Model, given: Mapping[str, Any], warnings: list[str]) -> dict[str, Any]:
    """The values under the model's names for their columns. Those of rows are dropped, and others with a warning."""
    values: dict[str, Any] = {}
    unknown, only_rows = [], set(model.row_names) - set(model.column_names)
    for name, value in given.items():
        column = None if name in only_rows else own_name(model, "column", name)
        if column in values:
            raise ValueError(f"point gives {column!r} twice, in two spellings")
        if column is not None:
            values[column] = value
        elif own_name(model, "row", name) is None:
            unknown.append(name)
    if unknown:
        others = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
        warnings.append(f"the starting point names {unknown[0]!r}{others}, which the model does not have: left out")
    return values
