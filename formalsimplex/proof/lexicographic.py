"""Check that levels which are each proven in floats also prove the order of the objectives.

Each level is solved with the variables held that had a price at the levels before. But duals with a gap g show only
that a true optimum lies within g / |p| of the bound that a price p calls for. If a later level would gain q for each
unit off that bound, its own optimum may be wrong by g q / |p|. That error widens its own gap in turn. So a held bound
counts only as far as its price proves it, however the duals were chosen.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from formalsimplex.base.accurate import add_row_sums_accurately, subtract_column_sums_accurately
from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import STRICT_GAP, STRICT_SHARE
from formalsimplex.model.model import Model, bounds_of, sense_sign
from formalsimplex.model.objective import Priority
from formalsimplex.proof.optimal_face import Optimum
from formalsimplex.proof.tolerance import System


@np.errstate(all="ignore")
def lexicographic_doubt(
    priorities: Sequence[Priority], models: Sequence[Model], optima: Sequence[Optimum], x: Reals, ray: Reals | None
) -> str | None:
    """Say why some level may be off by more than the strict check allows, or return None.

    `models` are the levels' own. `x` is the last level's point, and if that level has a `ray` it has no optimum.
    """
    x, errors = x.clip(models[-1].lower, models[-1].upper), _errors(models, optima)
    for k, (priority, model, optimum, error) in enumerate(zip(priorities, models, optima, errors, strict=False), 1):
        cost, allowed = sense_sign(model) * model.cost, STRICT_GAP * _scale(model, optimum)
        if not error <= allowed:
            return f"the duals before level {k} leave its optimum in doubt by {error:.3g}"
        loss = cost @ (x - optimum.x) - max(priority.abs_tol, priority.rel_tol * abs(optimum.objective))
        if not loss <= allowed:
            return f"the point falls short of level {k} by {loss:.3g}"
        if ray is not None and cost @ ray > STRICT_SHARE * (np.abs(cost) @ np.abs(ray)):
            return f"level {k} gets worse along the ray"
    return None


def _errors(models: Sequence[Model], optima: Sequence[Optimum]) -> Iterator[float]:
    """Yield for each level the most by which the gaps of the earlier ones can move its optimum."""
    reaches: list[Reals] = []  # For each earlier level, how far a true optimum may be from each bound that it holds.
    for model, optimum, following in zip(models, optima, [*models[1:], models[-1]], strict=False):
        prices, gap = _prices_and_gap(model, optimum)
        yield (error := sum(float((-prices[: len(reach)] * reach).max(initial=0.0)) for reach in reaches))
        if following.rows > model.rows:  # The new row holds the objective itself, and its bound is off by the gap.
            reaches.append(np.append(np.zeros(len(prices)), sense_sign(model) * (gap + error)))
        else:
            is_held = (bounds_of(following) != bounds_of(model)).any(axis=0)
            reaches.append(np.where(is_held, (gap + error) / prices, 0.0))


def _prices_and_gap(model: Model, optimum: Optimum) -> tuple[Reals, float]:
    """Return the reduced costs and duals as for a minimum, and the duality gap, with no round-off excused.

    With no bound in its way, a variable is taken to move by the point's largest value, and each of its rows by 1.
    """
    (_, start, row, entry), n = model.matrix, model.columns
    prices, z = sense_sign(model) * np.append(model.cost, optimum.duals), np.append(optimum.x, np.zeros(model.rows))
    subtract_column_sums_accurately(start, row, entry, prices[n:], prices)
    add_row_sums_accurately(start, row, entry, z, z[n:])
    distance = np.abs(z - np.where(prices > 0, *bounds_of(model)))
    unlimited = System(model).value_units().clip(np.abs(z).max(initial=1.0))
    return prices, float(np.abs(prices) @ np.where(np.isfinite(distance), distance, unlimited))


def _scale(model: Model, optimum: Optimum) -> float:
    """Return the size of an optimum. Nothing is a small share of 0, so that takes the largest cost, up to 1."""
    scale = min(abs(optimum.objective), abs(optimum.objective - model.offset))
    largest_cost = np.abs(model.cost).max(initial=0.0)
    is_zero = scale <= STRICT_SHARE * largest_cost * np.abs(optimum.x).max(initial=0.0)
    return float(min(largest_cost, 1.0) if is_zero else scale)
