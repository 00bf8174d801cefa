"""Check a verdict within the usual tolerances of LP solvers.

That is no proof, but it is the most that some models allow.

The reduced costs, limits and sizes are those of strict.py. The tolerances here are partly absolute, and so depend on
units.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from formalsimplex.base import tolerances as tol
from formalsimplex.base.arrays import Reals
from formalsimplex.model.model import Model
from formalsimplex.model.result import Residuals
from formalsimplex.proof.products import add_row_sums, subtract_column_sums
from formalsimplex.proof.refusals import label


class Proof(NamedTuple):
    """`fault` says why the verdict is not proven, or is None. The rest is what the check computed, where it applies."""

    fault: str | None
    objective: float | None = None
    activities: Reals | None = None
    reduced_costs: Reals | None = None
    residuals: Residuals | None = None


class Sums(NamedTuple):
    value: Reals
    size: Reals


NOT_FINITE = Proof("a value is not a finite number")


@np.errstate(all="ignore")
def check_optimum(model: Model, x: Reals, duals: Reals) -> Proof:
    """Is x feasible, and do the duals prove that no point is better?"""
    system = System(model)
    point, reduced_cost = system.point(x), system.reduced_costs(model.cost, duals)
    objective = float(model.cost @ x) + model.offset
    if not math.isfinite(point.size.sum() + reduced_cost.size.sum() + objective):
        return NOT_FINITE
    violation, primal_fault = _feasibility(system, point)
    largest_cost = float(np.abs(model.cost).max(initial=0.0)) or 1.0
    limit, wrong, dual_fault = _dual_feasibility(system, point.value, reduced_cost, largest_cost)
    allowed = tol.PROOF_GAP * (min(largest_cost, 1.0) + min(abs(objective), abs(objective - model.offset)))
    gap, gap_fault = _gap(model, point, reduced_cost, limit, allowed)
    if (terms := float(np.abs(model.cost) @ np.abs(x))) * tol.ROUND_OFF > allowed:
        # Huge values cancel in c'x. The bound is the same number, and may have kept more of its digits.
        shares = (reduced_cost.value * limit)[np.abs(reduced_cost.value) > tol.PROOF_NOISE * reduced_cost.size]
        objective = float(shares.sum()) + model.offset if np.abs(shares).sum() < terms else objective
    residuals, n = Residuals(violation, wrong, gap / (1.0 + abs(objective))), model.columns
    return Proof(primal_fault or dual_fault or gap_fault, objective, point.value[n:], reduced_cost.value[:n], residuals)


def _dual_feasibility(
    system: System, z: Reals, reduced_cost: Sums, largest_cost: float
) -> tuple[Reals, float, str | None]:
    """The limits, the largest reduced cost that calls for an absent bound, and the fault if any is beyond tolerance.

    A reduced cost within tolerance of zero adds nothing if its limit is absent or far off: that limit becomes 0.
    """
    limit, magnitude = system.limits(system.sign * reduced_cost.value), np.abs(reduced_cost.value)
    floor, slack = tol.PROOF_DUAL * min(largest_cost, tol.PROOF_LARGEST_COST), tol.PROOF_DUAL * reduced_cost.size
    wrong = magnitude * np.isinf(limit)
    k = _worst(wrong, slack, floor, system.dual_units)
    fault = (
        None
        if k is None
        else f"{_with_reduced_cost(system.model, k, reduced_cost)}, so moving it would improve the objective"
    )
    limit[(magnitude <= slack + floor) & (np.abs(limit) >= np.maximum(tol.PROOF_FAR_BOUND, 2 * np.abs(z)))] = 0.0
    return limit, float(wrong.max(initial=0.0)), fault


def _gap(model: Model, point: Sums, reduced_cost: Sums, limit: Reals, allowed: float) -> tuple[float, str | None]:
    """The duality gap p'(z - limit), with no term allowed to cancel another, and the fault if it is too wide."""
    magnitude, distance = np.abs(reduced_cost.value), np.abs(point.value - limit)
    gap = float(magnitude @ distance)
    if gap <= allowed or gap <= allowed + tol.ROUND_OFF * (magnitude @ point.size + reduced_cost.size @ distance):
        return gap, None
    k = int((magnitude * distance).argmax())
    place = f"at {point.value[k]:.10g} it is not on the bound that this calls for"
    return gap, f"the duals leave a gap of {gap:.3g}: {_with_reduced_cost(model, k, reduced_cost)}, but {place}"


def _feasibility(system: System, point: Sums) -> tuple[float, str | None]:
    """The largest violation of a bound, and the fault if any is beyond tolerance."""
    z = point.value
    violation = np.maximum(system.lower - z, z - system.upper)
    largest = float(violation.max(initial=0.0))
    slack = tol.PROOF_PRIMAL_SHARE * point.size + tol.ROUNDED_DATA * np.abs(z)
    k = _worst(violation, slack, tol.PROOF_PRIMAL, system.value_units)
    if k is None:
        return largest, None
    side, bound = (
        ("below its lower", system.lower[k]) if z[k] < system.lower[k] else ("above its upper", system.upper[k])
    )
    return largest, f"{label(system.model, k)} is at {z[k]:.10g}, {violation[k]:.3g} {side} bound {bound:.10g}"


def check_farkas(model: Model, rows: Reals) -> Proof:
    """Do these multipliers combine the rows into one that no point within the column bounds can meet?"""
    if not np.isfinite(rows).all():
        return NOT_FINITE
    if not rows.any():
        return Proof("every multiplier is zero")
    system, no_cost, largest = System(model), np.zeros(model.columns), np.abs(rows).max()
    y = rows / largest
    reduced_cost, size = system.reduced_costs(no_cost, y)
    noise = system.reduced_costs(no_cost, _noise(y, system.point(np.ones(model.columns)).size[model.columns :])).size
    noise = np.minimum(noise, tol.PROOF_FARKAS_NOISE + tol.PROOF_DUAL * size)
    limit = system.limits(reduced_cost)
    ignored = (np.abs(reduced_cost) <= noise) & ((np.abs(limit) >= tol.PROOF_FAR_BOUND) | (reduced_cost == 0))
    limit[ignored] = 0.0
    if np.isinf(limit).any():
        k = int((np.abs(reduced_cost) * np.isinf(limit)).argmax())
        side = "lower" if limit[k] < 0 else "upper"
        return Proof(
            f"{label(model, k)} has no {side} bound, which its weight {reduced_cost[k] * largest:.6g} calls for"
        )
    # An ignored reduced cost, and round-off that may hide one, would count at its variable's value. That is taken to be
    # as large as the bounds in the proof are.
    terms = float(np.abs(reduced_cost) @ np.abs(limit))
    typical_bound = terms / (float(np.abs(reduced_cost) @ (limit != 0)) or 1.0)
    unsure = (np.abs(reduced_cost) + tol.STRICT_SHARE * size) @ ignored
    doubt = tol.ROUND_OFF * float(size @ np.abs(limit)) + typical_bound * float(unsure)
    gap = float(reduced_cost @ limit)
    if not gap > doubt:
        return Proof(f"the rows combine to no contradiction: it needs a positive gap, and has {gap * largest:.3g}")
    return Proof(None)


@np.errstate(all="ignore")
def check_point(model: Model, x: Reals) -> Proof:
    """Is x feasible?"""
    system = System(model)
    point = system.point(x)
    if not math.isfinite(point.size.sum()):
        return NOT_FINITE
    return Proof(_feasibility(system, point)[1], activities=point.value[model.columns :])


def check_ray(model: Model, x: Reals, ray: Reals) -> Proof:
    """Is x feasible, and does the objective improve for ever along the ray with no bound in the way?"""
    proof = check_point(model, x)
    return proof if proof.fault else proof._replace(fault=_ray_fault(model, ray))


@np.errstate(all="ignore")
def _ray_fault(model: Model, ray: Reals) -> str | None:
    system = System(model)
    way, size = system.point(ray)
    if not math.isfinite(size.sum()):
        return NOT_FINITE.fault
    doubt = _noise(ray, system.reduced_costs(np.zeros(model.columns), np.ones(model.rows)).size[: model.columns])
    ceiling = tol.PROOF_RAY_NOISE * np.abs(ray).max(initial=0.0) + tol.ROUND_OFF * size
    blocked = (np.abs(way) > np.minimum(system.point(doubt).size, ceiling)) & np.isfinite(system.limits(-way))
    if blocked.any():
        k = int((np.abs(way) * blocked).argmax())
        return f"the ray moves {label(model, k)} by {way[k]:.6g}, toward its {'upper' if way[k] > 0 else 'lower'} bound"
    change = float(model.cost @ ray)
    if not -system.sign * change > np.abs(model.cost) @ doubt:
        return f"the objective does not improve along the ray: it changes by {change:.6g}"
    return None


def _with_reduced_cost(model: Model, k: int, reduced_cost: Sums) -> str:
    return f"{label(model, k)} has the price {reduced_cost.value[k]:.6g}"


class System:
    """The bounds of z = (x, A x), and the two products with A, each with its size."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.sign = -1.0 if model.sense == "maximize" else 1.0
        self.lower = np.concatenate((model.lower, model.row_lower))
        self.upper = np.concatenate((model.upper, model.row_upper))
        self._start, self._row, self._value = model.matrix[1:]

    def point(self, x: Reals) -> Sums:
        point, n = np.concatenate((x, np.zeros(self.model.rows)), dtype=np.float64), self.model.columns
        size = np.abs(point)
        add_row_sums(self._start, self._row, self._value, point[:n], point[n:], size[n:])
        return Sums(point, size)

    def reduced_costs(self, cost: Reals, y: Reals) -> Sums:
        reduced_cost = np.concatenate((cost, y), dtype=np.float64)
        size = np.abs(reduced_cost)
        subtract_column_sums(
            self._start, self._row, self._value, reduced_cost[self.model.columns :], reduced_cost, size
        )
        return Sums(reduced_cost, size)

    def limits(self, reduced_cost: Reals) -> Reals:
        return np.where(reduced_cost > 0, self.lower, self.upper)

    def farkas_weights(self, y: Reals) -> tuple[Reals, Reals]:
        """Return the weights of a Farkas vector, without those that are round-off, and their terms of the gap."""
        weights, sizes = self.reduced_costs(np.zeros(self.model.columns), y)
        limits = self.limits(weights)
        counts = np.isfinite(limits) & (np.abs(weights) > tol.STRICT_ZERO * sizes)
        return weights * counts, weights * np.where(counts, limits, 0.0)

    def value_units(self) -> Reals:
        """A column's values are tiny if all its entries are huge, and a row's if all its entries are tiny."""
        entry = np.abs(self._value)
        return np.concatenate((self._column_maxima(1 / entry), self._row_maxima(entry)))

    def dual_units(self) -> Reals:
        """For reduced costs it is the other way about."""
        entry = np.abs(self._value)
        return np.concatenate((self._column_maxima(entry), self._row_maxima(1 / entry)))

    def _column_maxima(self, entries: Reals) -> Reals:
        maxima, is_filled = np.zeros(self.model.columns), np.diff(self._start) > 0
        maxima[is_filled] = np.maximum.reduceat(entries, self._start[:-1][is_filled])
        return maxima

    def _row_maxima(self, entries: Reals) -> Reals:
        maxima = np.zeros(self.model.rows)
        np.maximum.at(maxima, self._row, entries)
        return maxima


def _worst(error: Reals, slack: Reals, floor: float, units: Callable[[], Reals]) -> int | None:
    """The entry that is furthest beyond `slack + floor * unit`, if any is. Most answers need no look at the units."""
    excess = error - slack
    if excess.max(initial=0.0) <= floor * tol.PROOF_SMALLEST_UNIT:
        return None
    unit = units()
    excess -= floor * np.where(unit > 0, unit.clip(tol.PROOF_SMALLEST_UNIT, 1.0), 1.0)
    return int(excess.argmax()) if excess.max() > 0 else None


def _noise(vector: Reals, norms: Reals) -> Reals:
    """How much of each entry may be round-off. An entry weighs in with the norm of its row or column of A."""
    magnitude, norms = np.abs(vector), np.where(norms > 0, norms, 1.0)
    return np.minimum(magnitude, tol.PROOF_NOISE * float((magnitude * norms).max(initial=0.0)) / norms)
