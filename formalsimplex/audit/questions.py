"""Check the ranging, conflict, repair and optima of a saved answer, as far as that needs no solve."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from formalsimplex.audit.reported import Faults, fraction_fault, number_fault
from formalsimplex.audit.saved import Saved, UnusableAnswer
from formalsimplex.base import tolerances as tol
from formalsimplex.model.model import Model, bounds_of, with_bounds
from formalsimplex.proof.exact import ExactSystem, rounded
from formalsimplex.proof.tolerance import check_point


def question_faults(model: Model, answer: Saved, last_model: Model, last: Saved) -> Faults:
    """Of several levels, `last` is the answer whose optima are listed. Otherwise it is `answer` itself."""
    if "ranging" in answer:
        yield from _ranging(model, answer)
    if "conflict" in answer:
        _require_members(model, answer.part("conflict"))
    if "repair" in answer:
        yield from _repair(model, repair := answer.part("repair"), is_exact=False)
        if "exact" in repair:
            yield from _repair(model, repair.part("exact"), is_exact=True)
    if "optima" in answer:
        yield from _optima(last_model, optima := answer.part("optima"), last.number("objective"))
        if "exact" in optima:
            yield from _optima(last_model, optima.part("exact"), last.part("exact").fraction("objective"))


def _ranging(model: Model, answer: Saved) -> Faults:
    """Only a solve can tell where an interval ends. But it holds its value, and the objective is linear on it."""
    ranging, objective = answer.part("ranging"), answer.number("objective")
    tables = (
        ("costs", model.column_names, "variables", model.cost, model.cost),
        ("rhs", model.row_names, "duals", model.row_lower, model.row_upper),
    )
    for key, names, slopes, *own_values in tables:
        ranges = ranging.named(key, names)
        lines = zip(names, answer.vector(slopes, names), *own_values, strict=True)
        faults = (_range_fault(ranges.part(name), objective, slope, own) for name, slope, *own in lines)
        yield next(filter(None, faults), None)


def _range_fault(interval: Saved, objective: float, slope: float, own_values: Sequence[float]) -> str | None:
    if "value" not in interval and np.isinf(own_values).all():  # A free row.
        return None
    value = interval.number("value")
    if value not in own_values:
        return f"{interval.path('value')} is {value:.15g}, which is not the model's"
    for side, way in (("lower", -1), ("upper", 1)):
        if side in interval:
            end = interval.number(side)
            if way * (end - value) < 0:
                return f"{interval.path(side)} is {end:.15g}, on the wrong side of {value:.15g}"
            size = abs(objective) + abs(slope) * (abs(end) + abs(value))
            if fault := number_fault(interval, f"objective_at_{side}", objective + slope * (end - value), size):
                return fault
    return None


def _require_members(model: Model, conflict: Saved) -> None:
    """Only a solve can tell that the set is infeasible and irreducible. But each member is a bound of the model."""
    places = _finite_bounds(model)
    for member in conflict.parts("members"):
        _place_of(member, places, "conflict")


def _finite_bounds(model: Model) -> dict[tuple[str, str, str], tuple[int, int]]:
    """Map the kind, name and side of each finite bound to its place in `bounds_of`."""
    names = [*(("column", name) for name in model.column_names), *(("row", name) for name in model.row_names)]
    places = np.argwhere(np.isfinite(bounds_of(model))).tolist()
    return {(*names[k], "upper" if side else "lower"): (side, k) for side, k in places}


def _place_of(bound: Saved, places: dict[tuple[str, str, str], tuple[int, int]], owner: str) -> tuple[int, int]:
    kind, name, side = (bound.get(key, str) for key in ("kind", "name", "side"))
    if (kind, name, side) not in places:
        raise UnusableAnswer(f"the {owner} names the {side} bound of {kind} {name!r}, which the model does not have")
    return places[kind, name, side]


def _repair(model: Model, repair: Saved, *, is_exact: bool) -> Faults:
    """Only a solve can tell that the move is least and the plan best. But the moves add up, and admit the plan."""
    read: Any = Saved.fraction if is_exact else Saved.number
    places, bounds, total = _finite_bounds(model), bounds_of(model).astype(object), 0
    if is_exact:
        system = ExactSystem(model)
        bounds = np.where(np.isfinite(bounds_of(model)), np.array([system.lower, system.upper], object), bounds)
    for change in repair.parts("changes"):
        place, old, new = _place_of(change, places, "repair"), read(change, "from"), read(change, "to")
        if old != bounds[place] or (new < old if place[0] else new > old) or abs(new) > sys.float_info.max:
            raise UnusableAnswer(f"{change.path('from')} and its 'to' are no outward move of the model's bound")
        bounds[place], total = new, total + abs(new - old)
    yield fraction_fault(repair, ["total"], [Fraction(total)]) if is_exact else _total_fault(repair, total)
    objective = read(repair, "objective") if "objective" in repair else None
    yield _point_fault(with_bounds(model, *bounds), repair, "variables", objective, is_exact=is_exact)


def _total_fault(repair: Saved, total: float) -> str | None:
    """A small move of a large bound has the round-off of that bound."""
    return number_fault(repair, "total", total, sum(abs(change.number("to")) for change in repair.parts("changes")))


def _optima(model: Model, optima: Saved, optimum: float | Fraction) -> Faults:
    """Only a solve can tell that the list is complete. But each point is optimal, and stays so along each ray."""
    points, rays, is_exact = optima.items("points"), optima.items("rays"), isinstance(optimum, Fraction)
    cone = with_bounds(model, *np.where(np.isfinite(bounds_of(model)), 0.0, bounds_of(model))).replace(offset=0.0)
    yield from (_point_fault(model, points, k, optimum, is_exact=is_exact) for k in points.names())
    yield from (_point_fault(cone, rays, k, 0, is_exact=is_exact) for k in rays.names())
    read: Any = Saved.fractions if is_exact else Saved.vector
    if any(max(map(abs, read(rays, k, model.column_names)), default=0) != 1 for k in rays.names()):
        yield f"each of {optima.path('rays')} must have a largest entry of 1"
    count = len(points.names()) + len(rays.names())
    if "unique" in optima and (count != 1 if optima.get("unique", bool) else count < 2 * optima.get("complete", bool)):
        yield f"{optima.path('unique')} does not fit a list of {count} points and rays"


def _point_fault(model: Model, saved: Saved, key: str, objective: Any, *, is_exact: bool) -> str | None:
    """Say why the point under `key` is not feasible, or does not have this objective, if one is given."""
    if is_exact:
        system, exact_x = ExactSystem(model), saved.fractions(key, model.column_names)
        fault, error, allowed = system.point_fault(exact_x), system.objective(exact_x) - (objective or 0), 0.0
    else:
        x = saved.vector(key, model.column_names)
        fault, error = check_point(model, x).fault, model.cost @ x + model.offset - (objective or 0)
        allowed = tol.PROOF_GAP * (1 + abs(objective or 0)) + tol.VERIFY_AGREEMENT * (np.abs(model.cost) @ np.abs(x))
    if not fault and objective is not None and not abs(error) <= allowed < np.inf:
        fault = f"its objective is off by {rounded(error) if is_exact else error:.3g}"
    return fault and f"{saved.path(key)}: {fault}"
