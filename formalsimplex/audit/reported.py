"""Recompute the numbers that a saved answer reports beside its certificate, and compare them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from formalsimplex.audit.saved import Saved
from formalsimplex.audit.strictly import strict_residuals
from formalsimplex.base import tolerances as tol
from formalsimplex.base.arrays import Reals
from formalsimplex.model.model import Model
from formalsimplex.model.result_parts import Residuals
from formalsimplex.proof.exact import ExactSystem, rounded
from formalsimplex.proof.tolerance import System, check_optimum

Faults = Iterator[str | None]


def reported_faults(model: Model, answer: Saved, priced: Saved) -> Faults:
    """Check what follows from the point and the duals. The residuals are those of the point in `priced`."""
    status = answer.get("status", str)
    if status != "infeasible":
        yield from _in_fractions(model, answer) if "exact" in answer else _in_floats(model, answer, priced)
    if status == "optimal" and "bound" in answer:
        yield number_fault(answer, "bound", objective := answer.number("objective"), abs(objective))


def _in_floats(model: Model, answer: Saved, priced: Saved) -> Faults:
    system, columns, rows, n = System(model), model.column_names, model.row_names, model.columns
    x = answer.vector("variables", columns)
    if answer.get("status", str) == "optimal":
        duals, size = priced.vector("duals", rows), np.abs(model.cost) @ np.abs(x) + abs(model.offset)
        yield number_fault(answer, "objective", float(model.cost @ x) + model.offset, size)
        reduced_cost = system.reduced_costs(model.cost, duals)
        yield _map_fault(answer, "reduced_costs", columns, reduced_cost.value[:n], reduced_cost.size[:n])
        priced_x = priced.vector("variables", columns)
        if "residuals" in answer and (residuals := check_optimum(model, priced_x, duals).residuals):
            either = residuals, strict_residuals(model, priced_x, duals)
            yield from min((list(_residuals(answer.part("residuals"), found)) for found in either), key=len)
    point = system.point(x)
    yield _map_fault(answer, "activities", rows, point.value[n:], point.size[n:])


def _in_fractions(model: Model, answer: Saved) -> Faults:
    """The floats must be the fractions rounded."""
    system, exact, columns, rows = ExactSystem(model), answer.part("exact"), model.column_names, model.row_names
    x = exact.fractions("variables", columns)
    follows = {"variables": (columns, x), "activities": (rows, system.activities(x))}
    if answer.get("status", str) == "optimal":
        duals, objective = exact.fractions("duals", rows), system.objective(x)
        yield fraction_fault(exact, ["objective"], [objective])
        yield number_fault(answer, "objective", _nearest(objective), abs(_nearest(objective)))
        follows.update(duals=(rows, duals), reduced_costs=(columns, system.reduced_costs(duals)))
        if "residuals" in answer:
            yield from _residuals(answer.part("residuals"), Residuals(0.0, 0.0, 0.0))
    for key, (names, values) in follows.items():
        if key in exact:
            yield fraction_fault(exact.named(key, names), names, values)
        yield rounding_fault(answer, key, names, values)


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


def fraction_fault(saved: Saved, names: Sequence[str], values: Sequence[Fraction]) -> str | None:
    errors = [(abs(saved.fraction(name) - value), name) for name, value in zip(names, values, strict=True)]
    error, name = max(errors, default=(Fraction(), ""))
    return f"{saved.path(name)} is wrong by {rounded(error):.3g}" if error else None


def rounding_fault(saved: Saved, key: str, names: Sequence[str], values: Sequence[Fraction]) -> str | None:
    nearest = np.array([_nearest(value) for value in values])
    return _map_fault(saved, key, names, nearest, np.abs(nearest))


def _nearest(value: Fraction) -> float:
    """What no float can hold becomes NaN, which agrees with nothing."""
    try:
        return float(value)
    except OverflowError:
        return np.nan
