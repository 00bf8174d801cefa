"""Start from a point that the user has: a plan of their own, or another solver's answer. It need not be feasible."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from formalsimplex.base.arrays import Reals, given_reals
from formalsimplex.base.tolerances import GIVEN_AT_BOUND
from formalsimplex.driver.context import SolveContext
from formalsimplex.driver.original import OriginalModel
from formalsimplex.model.model import Model
from formalsimplex.proof.tolerance import System
from formalsimplex.simplex.crossover import Partition, cross_over, first_basis, partition
from formalsimplex.simplex.engine import Engine


def opened_near(context: SolveContext) -> tuple[Partition, OriginalModel]:
    """The point in scaled units, and an engine at the first basis for it."""
    model, form = context.model, context.form
    values, sizes = System(model).point(_values_in(model, context.options.point, context.warnings))
    for bound in (form.lower, form.upper):
        values = np.where(np.abs(values - bound) <= GIVEN_AT_BOUND * sizes, bound, values)
    scaling, scaled = context.scale(form)
    point = partition(scaled.form, values / scaled.factors, np.zeros(len(values)))
    return point, OriginalModel(context, scaling, scaled, context.open(scaled, first_basis(scaled.form, point)))


def cross_over_from(context: SolveContext, engine: Engine, point: Partition) -> None:
    """As a stage of the solve."""
    callback, objective = context.callback, float(engine.form.cost @ point.values)
    listener = None if callback is None else partial(callback.pushed, context.budget, objective)
    try:
        cross_over(engine, point, listener, each_pivot=context.options.trace)
    finally:
        context.end_stage("crossover", engine.form)


def _values_in(model: Model, given: Any, warnings: list[str]) -> Reals:
    """Within the bounds. A column that has no value, or NaN, is at 0 or the bound nearest to it."""
    if isinstance(given, Mapping):
        known = {*model.column_names, *model.row_names}
        if unknown := [name for name in given if name not in known]:
            others = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
            warnings.append(f"the starting point names {unknown[0]!r}{others}, which the model does not have: left out")
        given = [given.get(name, 0.0) for name in model.column_names]
    try:
        values = given_reals(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"point must hold numbers: {error}") from None
    if values.shape != (model.columns,) or np.isinf(values).any():
        raise ValueError(f"point must map names to finite numbers, or hold one for each of the {model.columns} columns")
    return np.asarray(np.nan_to_num(values).clip(model.lower, model.upper))
