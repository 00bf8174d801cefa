"""The optimum as one cost or one right-hand side moves: the parametric simplex method.

A right-hand side is a cost of the formal tableau, so one walk serves both kinds. With the basis fixed, one number of
each variable moves at a constant rate: its price for a cost, and its value for a right-hand side. The basis stays
optimal until one of them reaches an end of its interval.

There the walk must *turn*. It looks at the model through an infinitely strong magnifying glass, in which only the ends
that are met remain, and the parameter has moved by 1. The ordinary loop solves that model, on the primal tableau for a
cost and on the formal one for a right-hand side. That is one pivot, or several at a degenerate vertex. If nothing
blocks the pivot, the model turns unbounded or infeasible.

S. Gass and T. Saaty, "The computational algorithm for the parametric objective function", Naval Research Logistics
Quarterly 2 (1955), 39-45.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.base.tolerances import FINAL_FEASIBILITY, RANGING_NOISE, ROUND_OFF, SAME_SLOPE, STRICT_ZERO
from formalsimplex.model.model import sense_sign
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.proof.tolerance import System
from formalsimplex.simplex.engine import SHIFTING, Engine
from formalsimplex.simplex.points import basic_point

OUT_OF_SIGHT = 1e30  # Under the magnifying glass, the reduced cost of a variable that is not about to enter.
MAX_TRIES = 1000  # To find the first value with an optimum. Each certificate is a vertex, so few are needed.


class Parametric(Protocol):
    """A model whose parameter can be set. `variable` is a column for a cost, and a row's logical otherwise."""

    is_cost: bool
    variable: int

    def solve_at(self, value: float) -> Result: ...

    def engine(self) -> tuple[Engine, Scaled]:
        """At the basis and the value of the last solve."""


class CurvePoint(NamedTuple):
    """`slope` holds up to the next point, and is None at the last."""

    value: float
    objective: float
    slope: float | None
    proof: str


class CurveEnd(NamedTuple):
    """Beyond this value the model has this status."""

    value: float
    status: Status


class Curve(NamedTuple):
    """`below` and `above` are None where the curve reaches that end of the interval.

    With no points, `above` says why.
    """

    points: list[CurvePoint]
    below: CurveEnd | None
    above: CurveEnd | None


@np.errstate(all="ignore")
def sweep(model: Parametric, first: float, last: float) -> Curve:
    at_first = model.solve_at(first)
    value, result = _first_optimum(model, first, last, at_first)
    if result.status != Status.OPTIMAL:
        return Curve([], None, CurveEnd(first, result.status))
    steps = list(_walk(model, value, last, result))
    points = [step for step in steps if isinstance(step, CurvePoint)]
    above = steps[-1] if isinstance(steps[-1], CurveEnd) else None
    return Curve(_corners(points), CurveEnd(value, at_first.status) if value > first else None, above)


def _first_optimum(model: Parametric, value: float, last: float, result: Result) -> tuple[float, Result]:
    """A certificate holds up to some value of the parameter, so the search can leap there."""
    for tries in range(MAX_TRIES):
        if result.status != (Status.UNBOUNDED if model.is_cost else Status.INFEASIBLE) or value == last:
            break
        lasts_for = _life_of_certificate(model, result)
        value = min(value + max(lasts_for, math.ulp(value) * 2.0 ** min(tries, 20)), last)
        result = model.solve_at(value)
    return value, result


def _life_of_certificate(model: Parametric, result: Result) -> float:
    own, vector = result.model, result.certificate and result.certificate.vector
    if vector is None:
        return math.inf
    if model.is_cost:
        margin, rate = -sense_sign(own) * float(own.cost @ vector), -sense_sign(own) * vector[model.variable]
    else:
        system = System(own)
        price, size = system.prices(np.zeros(own.columns), vector)
        limit = system.limits(price)
        counts = np.isfinite(limit) & (np.abs(price) > STRICT_ZERO * size)
        margin, rate = float(price[counts] @ limit[counts]), price[model.variable]
    return float(margin / -rate) if rate < 0 else math.inf


def _walk(model: Parametric, value: float, last: float, result: Result) -> Iterator[CurvePoint | CurveEnd]:
    """A point for each basis. Each is solved again, with no pivot as a rule, so that its objective is proven."""
    while result.objective is not None and result.proof is not None and result.status == Status.OPTIMAL:
        here = CurvePoint(value, result.objective, None, result.proof)
        if value >= last:
            yield here
            return
        turn = _Turn(model, sense_sign(result.model) if model.is_cost else 1)
        if (status := turn.take()) != Status.OPTIMAL:
            yield from (here, CurveEnd(value, status))
            return
        yield here._replace(slope=sense_sign(result.model) * turn.slope() + 0.0)
        value = min(value + max(turn.length(), ROUND_OFF * abs(value), math.ulp(value)), last)
        result = model.solve_at(value)
    yield CurveEnd(value, result.status)


class _Turn:
    """All numbers are scaled. `sign` is the way in which the standard form's parameter moves as the user's rises."""

    def __init__(self, model: Parametric, sign: int) -> None:
        self._engine, scaled = model.engine()
        self._is_cost, self._variable, self._sign, self._form = model.is_cost, model.variable, sign, scaled.form
        self._objective_factor, factor = scaled.objective_factor, float(scaled.factors[model.variable])
        self._unit = scaled.objective_factor / factor if model.is_cost else factor  # Of the parameter.
        self._direction = np.zeros(len(scaled.factors))
        self._direction[model.variable] = sign
        self._point = self._engine.refined(self._engine.point())

    def take(self) -> Status:
        """Pivot to a basis that stays optimal as the parameter rises."""
        engine, method = self._engine, "primal" if self._is_cost else "formal"
        magnified = self._magnified_costs() if self._is_cost else self._magnified_bounds()
        status = engine.solve_once(magnified, SHIFTING, method).status
        self._point = engine.refined(engine.point())
        return status

    def _magnified_costs(self) -> StandardForm:
        is_met = np.logical_or(*self._ends_met())
        far = np.where(self._point.statuses == AT_UPPER, -OUT_OF_SIGHT, OUT_OF_SIGHT)
        return self._form._replace(cost=np.where(is_met | (self._point.statuses & 1 == 0), self._direction, far))

    def _magnified_bounds(self) -> StandardForm:
        at_lower, at_upper = self._ends_met()
        lower, upper = np.where(at_lower, self._direction, -np.inf), np.where(at_upper, self._direction, np.inf)
        return self._form._replace(lower=lower, upper=upper)

    def _rooms(self) -> tuple[Reals, Reals]:
        """How far each variable's moving number is above the lower end of its interval, and below the upper."""
        form, (statuses, values, prices) = self._form, self._point
        if not self._is_cost:
            return values - form.lower, form.upper - values
        is_idle = (form.lower == form.upper) | (statuses & 1 == 0)
        return np.where(is_idle | (statuses == AT_UPPER), np.inf, prices), np.where(
            is_idle | (statuses == AT_LOWER), np.inf, -prices
        )

    def _ends_met(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        below, above = self._rooms()
        slack = FINAL_FEASIBILITY + RANGING_NOISE * np.abs(self._form.cost if self._is_cost else self._point.values)
        return below <= slack, above <= slack

    def slope(self) -> float:
        """Of the minimised objective, in the user's units."""
        weight = (self._point.values if self._is_cost else self._point.reduced_costs)[self._variable]
        return float(self._sign * weight * self._objective_factor / self._unit)

    def length(self) -> float:
        """How far the parameter can rise, in the user's units. The turn has dealt with the ends that are met."""
        rates, (below, above), (at_lower, at_upper) = self._rates(), self._rooms(), self._ends_met()
        is_falling, speeds = rates < 0, np.abs(rates)
        blocks = (speeds > RANGING_NOISE * min(speeds.max(), 1.0)) & ~np.where(is_falling, at_lower, at_upper)
        return float((np.where(is_falling, below, above) / speeds)[blocks].min(initial=np.inf)) * self._unit

    def _rates(self) -> Reals:
        """Of each moving number, against the ends of its interval."""
        engine, none = self._engine, np.zeros(len(self._direction))
        cost, bound = (self._direction, none) if self._is_cost else (none, self._direction)
        moved: Point = basic_point(
            self._form._replace(cost=cost, lower=bound, upper=bound), engine.tableau, engine.statuses
        )
        return moved.reduced_costs if self._is_cost else moved.values - bound


def _corners(points: list[CurvePoint]) -> list[CurvePoint]:
    """A change of basis need not change the slope. The last point has none, even if the walk was cut short there."""
    kept = points[:1]
    for point in points[1:-1]:
        before, after = kept[-1].slope or 0.0, point.slope or 0.0
        if abs(after - before) > SAME_SLOPE * max(abs(before), abs(after)):
            kept.append(point)
    kept += points[1:][-1:]
    return [*kept[:-1], kept[-1]._replace(slope=None)]
