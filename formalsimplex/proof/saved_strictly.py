"""Put the floats of a saved answer to the strict check."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import STRICT_GAP, VISIBLE, VISIBLE_SHARE, ZERO_OBJECTIVE_NOISE
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.result_parts import Residuals
from formalsimplex.proof.faults import fault_text, label
from formalsimplex.proof.saved import Saved
from formalsimplex.proof.strict import StrictCheck
from formalsimplex.proof.tolerance import System


def strict_doubt(model: Model, answer: Saved) -> str | None:
    """Why the verdict is not proven, or None if it is. Cleaning must not have changed what a reader sees."""
    check, kind, n = _check_of(model), answer.certificate_kind(), model.columns
    if kind == "crossed_bounds":
        return None
    if kind == "farkas":
        return (
            None if check.farkas(answer.part("certificate").vector("rows", model.row_names)) else _fault(model, check)
        )
    x = answer.vector("variables", model.column_names)
    if kind == "ray":
        holds = check.ray(answer.part("certificate").vector("variables", model.column_names)) and check.point(x)
        return _moved(model, x, check.values[:n], 0) if holds else _fault(model, check)
    duals = sense_sign(model) * answer.vector("duals", model.row_names)
    if not check.optimum(x, duals):
        return _fault(model, check)
    objective, allowed = sense_sign(model) * check.objective, ZERO_OBJECTIVE_NOISE * check.noise
    if not abs(answer.number("objective") - objective) <= STRICT_GAP * abs(objective) + allowed:
        return f"the optimum that it proves is {objective:.15g}"
    return _moved(model, x, check.values[:n], 0) or _moved(model, duals, check.prices[n:], n)


def strict_residuals(model: Model, x: Reals, duals: Reals) -> Residuals:
    check = _check_of(model)
    check.optimum(x, sense_sign(model) * duals)
    return Residuals(check.violation, check.wrong_price, check.gap / (1.0 + abs(check.objective)))


def _check_of(model: Model) -> StrictCheck:
    check, system = StrictCheck(model.matrix), System(model)
    cost = np.concatenate((system.sign * model.cost, np.zeros(model.rows)))
    check.load(cost, system.lower, system.upper, system.sign * model.offset)
    return check


def _fault(model: Model, check: StrictCheck) -> str:
    return fault_text(model, check.fault, check.culprit, check.amount)


def _moved(model: Model, given: Reals, cleaned: Reals, first: int) -> str | None:
    shows = np.abs(given - cleaned) > VISIBLE + VISIBLE_SHARE * np.abs(given)
    if not shows.any():
        return None
    k = int(shows.argmax())
    return f"the number for {label(model, first + k)} is {given[k]:.10g}, and would have to be {cleaned[k]:.10g}"
