"""The optimum as one cost or one right-hand side moves.

The parametric simplex method (sweep_turn.py) walks from breakpoint to breakpoint, but it only proposes. Each point is
solved again and proven, and its proof gives a tangent. The curve is convex or concave, so a piece is straight if its
chord is the tangent at one of its ends. If it is not, the model is solved where the two tangents cross, which finds a
missing breakpoint or a new tangent. Likewise a certificate, and not the walk, says where the optima end.

M. J. Eisner and D. G. Severance, "Mathematical techniques for efficient record segmentation in large shared databases",
Journal of the ACM 23 (1976), 619-635.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from formalsimplex.analysis.sweep_turn import Parametric, Turn
from formalsimplex.base.tolerances import ROUND_OFF, SAME_SLOPE, STRAIGHT_PIECE, STRICT_GAP
from formalsimplex.model.model import sense_sign
from formalsimplex.model.result import Result, Status
from formalsimplex.proof.tolerance import System

MAX_TRIES = 1000  # To find where the optima begin, or to mend one piece. Each try is a vertex, so few are needed.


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

    With no points, `above` says why. But if the model is infeasible in some places and unbounded in the others, `below`
    and `above` say where it is infeasible, and `is_unbounded_between` is set.
    """

    points: list[CurvePoint]
    below: CurveEnd | None
    above: CurveEnd | None
    is_unbounded_between: bool = False


class _Optimum(NamedTuple):
    """A proven point, and the slope of the tangent that its proof gives."""

    value: float
    objective: float
    tangent: float
    proof: str


@np.errstate(all="ignore")
def sweep(model: Parametric, first: float, last: float) -> Curve:
    at_first = model.solve_at(first)
    value, result = _leap(model, first, last, at_first)
    below = CurveEnd(value, at_first.status) if value > first else None
    if result.status == Status.UNBOUNDED and not model.is_cost:
        above = _end_of_optima(model, value, last)[0]
        if below or above:
            return Curve([], below, above, is_unbounded_between=True)
    if result.status != Status.OPTIMAL:
        return Curve([], None, CurveEnd(first, result.status))
    optima, above = _walk(model, value, last, result)
    return Curve(_corners(list(_checked(model, optima))), below, above)


def _leap(model: Parametric, value: float, goal: float, result: Result) -> tuple[float, Result]:
    """Toward the goal, past the values with no optimum. A certificate says how far it holds."""
    way = 1 if goal >= value else -1
    for tries in range(MAX_TRIES):
        if result.status != (Status.UNBOUNDED if model.is_cost else Status.INFEASIBLE) or value == goal:
            break
        value += way * max(_life_of_certificate(model, result, way), math.ulp(value) * 2.0 ** min(tries, 20))
        value = min(value, goal) if way > 0 else max(value, goal)
        result = model.solve_at(value)
    return value, result


def _life_of_certificate(model: Parametric, result: Result, way: int) -> float:
    own, vector = result.model, result.certificate and result.certificate.vector
    if vector is None:
        return math.inf
    if model.is_cost:
        margin, rate = -sense_sign(own) * float(own.cost @ vector), -sense_sign(own) * vector[model.variable]
    else:
        margin, rate = System(own).farkas_weights(vector)[1].sum(), vector[model.variable - own.columns]
    return float(margin / abs(rate)) if way * rate < 0 else math.inf


def _end_of_optima(model: Parametric, known: float, last: float) -> tuple[CurveEnd | None, Result]:
    """Found from above, with the result there. There is an optimum, or a feasible point, at `known`."""
    at_last = model.solve_at(last)
    value, result = _leap(model, last, known, at_last)
    if result.proof is None:
        return CurveEnd(known, result.status), result
    return CurveEnd(value, at_last.status) if value < last else None, result


def _walk(model: Parametric, value: float, last: float, result: Result) -> tuple[list[_Optimum], CurveEnd | None]:
    """A point for each basis. Each is solved again, with no pivot as a rule, so that it is proven."""
    optima: list[_Optimum] = []
    status = result.status
    while here := _optimum(model, value, result):
        optima.append(here)
        if value >= last:
            return optima, None
        turn = Turn(model, sense_sign(result.model) if model.is_cost else 1)
        if (status := turn.take()) != Status.OPTIMAL:
            break
        value = min(value + max(turn.length(), ROUND_OFF * abs(value), math.ulp(value)), last)
        status = (result := model.solve_at(value)).status
    known = optima[-1].value
    if status in (Status.TIME_LIMIT, Status.INTERRUPTED):
        return optima, CurveEnd(known, status)
    end, result = _end_of_optima(model, known, last)
    value = last if end is None else end.value
    if value - known > STRICT_GAP * max(abs(value), abs(known)) and (final := _optimum(model, value, result)):
        return [*optima, final], end
    return optima, end and end._replace(value=known)


def _optimum(model: Parametric, value: float, result: Result) -> _Optimum | None:
    if result.objective is None or result.proof is None or result.x is None or result.duals is None:
        return None
    tangent = result.x[model.variable] if model.is_cost else result.duals[model.variable - len(result.x)]
    return _Optimum(value, result.objective, float(tangent) + 0.0, result.proof)


def _checked(model: Parametric, optima: list[_Optimum]) -> Iterator[CurvePoint]:
    """These points and the missing ones, each with a slope that is proven."""
    here, ahead, tries = optima[0], optima[:0:-1], 0
    while ahead:
        slope = _proven_slope(here, there := ahead[-1])
        if slope is None and tries < MAX_TRIES and (between := _between(model, here, there)):
            ahead.append(between)
            tries += 1
            continue
        if slope is None:
            slope = (there.objective - here.objective) / (there.value - here.value)
            model.warnings[f"from {here.value:g} to {there.value:g} the curve is not proven to be straight"] = None
        yield CurvePoint(here.value, here.objective, slope, here.proof)
        here = ahead.pop()
    yield CurvePoint(here.value, here.objective, None, here.proof)


def _proven_slope(here: _Optimum, there: _Optimum) -> float | None:
    rise, run = there.objective - here.objective, there.value - here.value
    for slope in (there.tangent, here.tangent):
        size = abs(here.objective) + abs(there.objective) + abs(slope) * (abs(here.value) + abs(there.value))
        if abs(rise - slope * run) <= STRAIGHT_PIECE * size:
            return slope
    return there.tangent if abs(there.tangent - here.tangent) <= SAME_SLOPE * abs(there.tangent) else None


def _between(model: Parametric, here: _Optimum, there: _Optimum) -> _Optimum | None:
    """Where the two tangents cross, or else halfway."""
    run = there.value - here.value
    value = here.value + (there.objective - here.objective - there.tangent * run) / (here.tangent - there.tangent)
    value = value if here.value < value < there.value else here.value + run / 2
    return _optimum(model, value, model.solve_at(value)) if here.value < value < there.value else None


def _corners(points: list[CurvePoint]) -> list[CurvePoint]:
    """A change of basis need not change the slope. The last point has none, even if the walk was cut short there."""
    kept = points[:1]
    for point in points[1:-1]:
        before, after = kept[-1].slope or 0.0, point.slope or 0.0
        if abs(after - before) > SAME_SLOPE * max(abs(before), abs(after)):
            kept.append(point)
    kept += points[1:][-1:]
    return [*kept[:-1], kept[-1]._replace(slope=None)]
