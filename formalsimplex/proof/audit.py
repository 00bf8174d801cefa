"""Hold a saved answer against its model: its verdict must be proven, and each number it reports must follow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from formalsimplex.base import tolerances as tol
from formalsimplex.base.arrays import Reals
from formalsimplex.model.model import Model
from formalsimplex.model.result_parts import ProofLevel, Residuals
from formalsimplex.proof.exact import ExactSystem, rounded
from formalsimplex.proof.saved import Saved, UnusableAnswer
from formalsimplex.proof.saved_strictly import strict_doubt, strict_residuals
from formalsimplex.proof.tolerance import System, check_farkas, check_optimum, check_ray

Faults = Iterator[str | None]

_CERTIFICATES = {"optimal": (None,), "infeasible": ("farkas", "crossed_bounds"), "unbounded": ("ray",)}
_MEANINGLESS = {
    "optimal": ("conflict",),
    "infeasible": ("objective", "variables", "activities", "duals", "reduced_costs", "ranging"),
    "unbounded": ("objective", "duals", "reduced_costs", "ranging", "conflict"),
}


class Finding(NamedTuple):
    """With no `faults`, the answer holds at the level `proof`. `doubt` says why the strict check refused, if it did."""

    faults: list[str]
    proof: ProofLevel | None = None
    doubt: str | None = None


def audit(model: Model, answer: Saved) -> Finding:
    """The level is worked out here. What the answer says of its own is not believed."""
    if model.objectives:
        from formalsimplex.proof.audit_levels import audit_levels

        return audit_levels(model, answer)
    faults: list[str] = []
    doubt = None
    try:
        with np.errstate(all="ignore"):
            _require_a_verdict(model, answer)
            doubt = None if "exact" in answer else strict_doubt(model, answer)
            for fault in _audit(model, answer, doubt is None):
                if fault:
                    faults.append(fault)
    except UnusableAnswer as error:
        faults.append(str(error))
    if faults:
        return Finding(faults)
    return Finding([], "exact" if "exact" in answer else "tolerance" if doubt else "strict", doubt)


def _require_a_verdict(model: Model, answer: Saved) -> None:
    status = answer.get("status", str)
    if status not in _CERTIFICATES:
        raise UnusableAnswer(f"the status {status!r} is no verdict, so there is nothing to prove")
    if "model" in answer:
        _require_same_size(model, answer.part("model"))
    if (kind := answer.certificate_kind()) not in _CERTIFICATES[status]:
        raise UnusableAnswer(f"the status is {status}, but the certificate is {kind or 'missing'}")


def _audit(model: Model, answer: Saved, is_strict: bool) -> Faults:
    status, kind = answer.get("status", str), answer.certificate_kind()
    yield from (f"the status is {status}, yet {key} is given" for key in _MEANINGLESS[status] if key in answer)
    if kind == "crossed_bounds":
        yield _crossing_fault(model, answer.part("certificate").get("name", str), "exact" in answer)
    elif "exact" in answer:
        yield from _exact_verdict(model, answer, status)
    else:
        yield from _verdict(model, answer, status, is_strict)
    if status == "optimal" and "bound" in answer:
        yield number_fault(answer, "bound", objective := answer.number("objective"), abs(objective))
    if status == "optimal" and "ranging" in answer:
        yield from _ranging(model, answer)
    if "conflict" in answer:
        yield from _conflict(model, answer.part("conflict"))


def _require_same_size(model: Model, described: Saved) -> None:
    for key, count in (("rows", model.rows), ("columns", model.columns), ("nonzeros", model.nonzeros)):
        if key in described and described.get(key, int) != count:
            raise UnusableAnswer(f"it is for a model with {described.get(key, int)} {key}, and this one has {count}")


def _crossing_fault(model: Model, name: str, exactly: bool) -> str | None:
    """A row and a column may have the same name."""
    system = System(model)
    is_crossed = ExactSystem(model).is_crossed if exactly else lambda k: system.lower[k] > system.upper[k]
    if any(is_crossed(k) for k, own in enumerate(model.column_names + model.row_names) if own == name):
        return None
    return f"no row or column {name!r} has a lower bound above its upper bound"


def _verdict(model: Model, answer: Saved, status: str, is_strict: bool) -> Faults:
    """What has passed the strict check is not held to the tolerances, which depend on units."""
    columns, rows, n = model.column_names, model.row_names, model.columns
    if status == "infeasible":
        y = answer.part("certificate").vector("rows", rows)
        yield None if is_strict else check_farkas(model, y).fault
        return
    system, x = System(model), answer.vector("variables", columns)
    if status == "unbounded":
        ray = answer.part("certificate").vector("variables", columns)
        yield None if is_strict else check_ray(model, x, ray).fault
    else:
        duals = answer.vector("duals", rows)
        proof, reduced_cost = check_optimum(model, x, duals), system.reduced_costs(model.cost, duals)
        yield None if is_strict else proof.fault
        size = np.abs(model.cost) @ np.abs(x) + abs(model.offset)
        yield number_fault(answer, "objective", float(model.cost @ x) + model.offset, size)
        yield _map_fault(answer, "reduced_costs", columns, reduced_cost.value[:n], reduced_cost.size[:n])
        if "residuals" in answer and proof.residuals is not None:
            either = proof.residuals, strict_residuals(model, x, duals)
            yield from min((list(_residuals(answer.part("residuals"), found)) for found in either), key=len)
    point = system.point(x)
    yield _map_fault(answer, "activities", rows, point.value[n:], point.size[n:])


def _residuals(reported: Saved, found: Residuals) -> Faults:
    """They are mostly round-off, which differs between machines: only their order of magnitude must agree."""
    for key, residual in found._asdict().items():
        claimed = reported.number(key)
        if not abs(claimed - residual) <= tol.VERIFY_RESIDUAL + min(claimed, residual):
            yield f"{reported.path(key)} is {claimed:.3g}, but should be {residual:.3g}"


def number_fault(saved: Saved, key: str, expected: float, size: float) -> str | None:
    reported = saved.number(key)
    if abs(reported - expected) <= tol.VERIFY_AGREEMENT * (1 + size):
        return None
    return f"{saved.path(key)} is {reported:.15g}, but should be {expected:.15g}"


def _map_fault(saved: Saved, key: str, names: Sequence[str], expected: Reals, size: Reals) -> str | None:
    """The worst entry of a map that the answer need not hold."""
    if key not in saved or not len(reported := saved.vector(key, names)):
        return None
    k = int((np.abs(reported - expected) / (1 + size)).argmax())
    return number_fault(saved.part(key), names[k], expected[k], size[k])


def _exact_verdict(model: Model, answer: Saved, status: str) -> Faults:
    """The fractions carry the proof, and the floats must be those fractions rounded."""
    system, exact, columns, rows = ExactSystem(model), answer.part("exact"), model.column_names, model.row_names
    if status == "infeasible":
        vector = exact.part("certificate").fractions("rows", rows)
        yield system.farkas_fault(vector)
        yield _rounding_fault(answer.part("certificate"), "rows", rows, vector)
        return
    x = exact.fractions("variables", columns)
    follows = {"variables": (columns, x), "activities": (rows, system.activities(x))}
    if status == "unbounded":
        vector = exact.part("certificate").fractions("variables", columns)
        yield system.ray_fault(x, vector)
        yield _rounding_fault(answer.part("certificate"), "variables", columns, vector)
    else:
        duals, objective = exact.fractions("duals", rows), system.objective(x)
        yield system.optimum_fault(x, duals)
        yield _fraction_fault(exact, ["objective"], [objective])
        yield number_fault(answer, "objective", _nearest(objective), abs(_nearest(objective)))
        follows.update(duals=(rows, duals), reduced_costs=(columns, system.reduced_costs(duals)))
        if "residuals" in answer:
            yield from _residuals(answer.part("residuals"), Residuals(0.0, 0.0, 0.0))
    for key, (names, values) in follows.items():
        if key in exact:
            yield _fraction_fault(exact.named(key, names), names, values)
        yield _rounding_fault(answer, key, names, values)


def _fraction_fault(saved: Saved, names: Sequence[str], values: Sequence[Fraction]) -> str | None:
    errors = [(abs(saved.fraction(name) - value), name) for name, value in zip(names, values, strict=True)]
    error, name = max(errors, default=(Fraction(), ""))
    return f"{saved.path(name)} is wrong by {rounded(error):.3g}" if error else None


def _rounding_fault(saved: Saved, key: str, names: Sequence[str], values: Sequence[Fraction]) -> str | None:
    nearest = np.array([_nearest(value) for value in values])
    return _map_fault(saved, key, names, nearest, np.abs(nearest))


def _nearest(value: Fraction) -> float:
    """What no float can hold becomes NaN, which agrees with nothing."""
    try:
        return float(value)
    except OverflowError:
        return np.nan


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


def _conflict(model: Model, conflict: Saved) -> Faults:
    """Only a solve can tell that the set is infeasible and irreducible. But each member is a bound of the model."""
    bounds = {
        (kind, name, side)
        for kind, names, ends in (
            ("row", model.row_names, (model.row_lower, model.row_upper)),
            ("column", model.column_names, (model.lower, model.upper)),
        )
        for side, values in zip(("lower", "upper"), ends, strict=True)
        for name, is_finite in zip(names, np.isfinite(values), strict=True)
        if is_finite
    }
    for member in conflict.parts("members"):
        kind, name, side = (member.get(key, str) for key in ("kind", "name", "side"))
        if (kind, name, side) not in bounds:
            yield f"the conflict names the {side} bound of {kind} {name!r}, which the model does not have"
