"""Check a point that comes with no verdict: one that a person has typed, or another solver's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formalsimplex.audit.strictly import optimum_doubt
from formalsimplex.audit.verdict import Finding
from formalsimplex.base import tolerances as tol
from formalsimplex.base.arrays import Reals
from formalsimplex.io.point_file import GivenPoint
from formalsimplex.model.model import INFINITE_BOUND, Model, with_bounds
from formalsimplex.proof.refusals import label
from formalsimplex.proof.tolerance import NOT_FINITE, System, check_optimum, check_point


class PointFinding(NamedTuple):
    """The `finding`'s faults are the broken bounds, or for a feasible point why its duals prove no optimum.

    Another objective that is within `margin` of the point's counts as the same.
    """

    finding: Finding
    is_feasible: bool
    objective: float
    margin: float


@np.errstate(all="ignore")
def audit_point(model: Model, point: GivenPoint) -> PointFinding:
    """Check that the point is feasible and, if it has duals and the model one objective, that it is optimal."""
    rounding = 0.5 * 10.0 ** (1 - point.digits) if point.digits else 0.0  # As a share of each number.
    objective, size = float(model.cost @ point.x) + model.offset, float(np.abs(model.cost) @ np.abs(point.x))
    if not np.isfinite(System(model).point(point.x).size.sum() + size):
        return PointFinding(Finding([str(NOT_FINITE.fault)]), False, np.nan, 0.0)
    nearby = _with_rounded_bounds(model, point.x, rounding)
    if broken := _broken_bounds(nearby, point.x):
        finding = Finding(broken)
    elif point.duals is None or model.objectives:
        finding = Finding([], unchecked=["optimality"])
    else:
        finding = _optimality(model, nearby, point.x, point.duals, rounding)
    return PointFinding(finding, not broken, objective, tol.PROOF_GAP * (1 + abs(objective)) + 2 * rounding * size)


def _with_rounded_bounds(model: Model, x: Reals, rounding: float) -> Model:
    """The model with each bound moved to the point, if the rounding of x can account for their distance."""
    if not rounding:
        return model
    system = System(model)
    z, size = system.point(x)
    reach = np.where(np.abs(z) < INFINITE_BOUND, rounding * size, 0.0)
    lower, upper = (np.where(np.abs(z - bound) <= reach, z, bound) for bound in (system.lower, system.upper))
    return with_bounds(model, lower, upper)


def _broken_bounds(model: Model, x: Reals) -> list[str]:
    """Unless the point is feasible within tolerance, all that it breaks beyond round-off, the worst first."""
    if check_point(model, x).fault is None:
        return []
    system = System(model)
    z, size = system.point(x)
    excess = np.maximum(system.lower - z, z - system.upper)
    broken = np.flatnonzero(excess > tol.PROOF_PRIMAL_SHARE * size + tol.PROOF_PRIMAL * tol.PROOF_SMALLEST_UNIT)
    faults = []
    for k in broken[np.argsort(-excess[broken], kind="stable")].tolist():
        side, bounds = (
            ("below its lower", system.lower) if z[k] < system.lower[k] else ("above its upper", system.upper)
        )
        faults.append(f"{label(model, k)} is at {z[k]:.10g}, {excess[k]:.3g} {side} bound {bounds[k]:.10g}")
    return faults


def _optimality(model: Model, nearby: Model, x: Reals, given: Reals, rounding: float) -> Finding:
    """Both signs are tried: a maximum is often solved as the minimum of its negative, and any duals that fit prove."""
    faults = []
    for duals in (given, -given):
        if (doubt := optimum_doubt(model, x, duals)) is None:
            return Finding([], "strict")
        fault = check_optimum(_with_rounded_costs(nearby, duals, rounding), x, duals).fault
        if fault is None:
            return Finding([], "tolerance", doubt)
        faults.append(fault)
    return Finding(faults[:1])


def _with_rounded_costs(model: Model, duals: Reals, rounding: float) -> Model:
    """The model with each reduced cost made 0, if the rounding of the duals can account for it."""
    reduced_costs, size = (each[: model.columns] for each in System(model).reduced_costs(model.cost, duals))
    if not rounding or not np.isfinite(size).all():
        return model
    return model.replace(cost=model.cost - np.where(np.abs(reduced_costs) <= rounding * size, reduced_costs, 0.0))
