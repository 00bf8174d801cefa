"""Put the floats of a saved answer to the strict check."""

from __future__ import annotations

import numpy as np

from formalsimplex.audit.saved import Saved
from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import STRICT_GAP, VISIBLE, VISIBLE_SHARE, ZERO_OBJECTIVE_NOISE
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.result_parts import Residuals
from formalsimplex.model.standard_form import StandardForm, standard_form
from formalsimplex.proof.certificates import CertificateJudge
from formalsimplex.proof.refusals import label
from formalsimplex.proof.strict import strict_check


def strict_doubt(model: Model, answer: Saved) -> str | None:
    """Why the verdict is not proven, or None if it is. Cleaning must not have changed what a reader sees."""
    form, kind, n = standard_form(model), answer.certificate_kind(), model.columns
    if kind == "crossed_bounds":
        return None
    if kind == "farkas":
        return _doubt(model, form, answer.part("certificate").vector("rows", model.row_names), is_ray=False)
    x = answer.vector("variables", model.column_names)
    if kind == "ray":
        ray = answer.part("certificate").vector("variables", model.column_names)
        if doubt := _doubt(model, form, ray, is_ray=True):
            return doubt
        check = strict_check(form)
        return _moved(model, x, check.values[:n], 0) if check.point(x) else check.reason().text(model)
    return optimum_doubt(model, x, answer.vector("duals", model.row_names), answer)


def optimum_doubt(model: Model, x: Reals, duals: Reals, answer: Saved | None = None) -> str | None:
    """Why these do not prove an optimum, and that it is the objective of any `answer`."""
    check, duals, n = strict_check(standard_form(model)), sense_sign(model) * duals, model.columns
    if not check.optimum(x, duals):
        return check.reason().text(model)
    objective, allowed = sense_sign(model) * check.objective, ZERO_OBJECTIVE_NOISE * check.noise
    claimed = float(model.cost @ x) + model.offset if answer is None else answer.number("objective")
    if not abs(claimed - objective) <= STRICT_GAP * abs(objective) + allowed:
        return f"the optimum that it proves is {objective:.15g}"
    return _moved(model, x, check.values[:n], 0) or _moved(model, duals, check.reduced_costs[n:], n)


def strict_residuals(model: Model, x: Reals, duals: Reals) -> Residuals:
    check = strict_check(standard_form(model))
    check.optimum(x, sense_sign(model) * duals)
    return Residuals(check.violation, check.dual_violation, check.gap / (1.0 + abs(check.objective)))


def _doubt(model: Model, form: StandardForm, vector: Reals, *, is_ray: bool) -> str | None:
    judgement = CertificateJudge(model, form.matrix).judge(form, vector, is_ray=is_ray)
    return None if judgement.is_proven else judgement.refusal.text(model)


def _moved(model: Model, given: Reals, cleaned: Reals, first: int) -> str | None:
    shows = np.abs(given - cleaned) > VISIBLE + VISIBLE_SHARE * np.abs(given)
    if not shows.any():
        return None
    k = int(shows.argmax())
    return f"the number for {label(model, first + k)} is {given[k]:.10g}, and would have to be {cleaned[k]:.10g}"
