"""Hold a saved answer against a model with several objectives: each level must be proven on its own model."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import DOUBTFUL_OBJECTIVE, VERIFY_AGREEMENT
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.objective import Level, levels_of
from formalsimplex.proof.audit import Finding, audit, number_fault
from formalsimplex.proof.optimal_face import Optimum, first_model, next_model
from formalsimplex.proof.saved import Saved, UnusableAnswer

_BY_STRENGTH = (None, "tolerance", "strict", "exact")


def audit_levels(model: Model, answer: Saved) -> Finding:
    levels = levels_of(model.objectives)
    status = answer.get("status", str)
    if not (status == "optimal" or (status == "unbounded" and "levels" in answer)):
        return audit(first_model(model, levels[0]), answer)
    try:
        saved = answer.parts("levels")[: len(levels)]
        findings = list(_level_by_level(model, levels, saved))
        faults = [f"level {k}: {fault}" for k, finding in enumerate(findings, 1) for fault in finding.faults]
        faults = faults or list(_faults_of_the_whole(model, levels, answer, saved))
    except UnusableAnswer as error:
        faults = [str(error)]
    return Finding(faults) if faults else min(findings, key=lambda finding: _BY_STRENGTH.index(finding.proof))


def _level_by_level(model: Model, levels: list[Level], saved: list[Saved]) -> Iterator[Finding]:
    own = first_model(model, levels[0])
    for k, answer in enumerate(saved):
        yield (finding := audit(own, answer))
        if finding.faults or k + 1 == len(saved):
            return
        own = next_model(own, levels[k], _optimum_in(answer, own), levels[k + 1])


def _optimum_in(answer: Saved, model: Model) -> Optimum:
    columns, rows = model.column_names, model.row_names
    if "exact" not in answer:
        return Optimum(answer.number("objective"), answer.vector("variables", columns), answer.vector("duals", rows))
    exact = answer.part("exact")
    return Optimum(exact.fraction("objective"), exact.fractions("variables", columns), exact.fractions("duals", rows))


def _faults_of_the_whole(model: Model, levels: list[Level], answer: Saved, saved: list[Saved]) -> Iterator[str]:
    """The answer must be that of its last level, and each objective must be what it says, and no worse than allowed."""
    status = answer.get("status", str)
    if not saved or status != saved[-1].get("status", str) or (status == "optimal" and len(saved) < len(levels)):
        yield f"the status is {status}, but that does not follow from {len(saved)} of the {len(levels)} levels"
    if not saved:
        return
    x = answer.vector("variables", model.column_names)
    if not np.array_equal(x, saved[-1].vector("variables", model.column_names)):
        yield "the variables are not those of the last level"
    reported = {part.get("name", str): part.number("value") for part in answer.parts("objectives")}
    for objective in model.objectives:
        value, size = _value_and_size(objective.cost, objective.constant, x)
        if not abs(reported.get(objective.name, np.nan) - value) <= VERIFY_AGREEMENT * (1 + size):
            yield f"the objective {objective.name!r} should be {value:.15g}"
    for k, (level, own) in enumerate(zip(levels, saved if status == "optimal" else (), strict=False), 1):
        (value, size), optimum = _value_and_size(level.cost, level.constant, x), own.number("objective")
        allowed = max(level.abs_tol, level.rel_tol * abs(optimum)) + DOUBTFUL_OBJECTIVE * (1 + abs(optimum))
        if sense_sign(model) * (value - optimum) > allowed:
            yield f"level {k} ends at {value:.15g}, too far from its optimum {optimum:.15g}"
        if k == 1:
            keys = ("objective", "bound") if "bound" in answer else ("objective",)
            yield from filter(None, (number_fault(answer, key, value, size) for key in keys))


def _value_and_size(cost: Reals, constant: float, x: Reals) -> tuple[float, float]:
    terms = np.asarray(cost, np.float64) * x
    return float(terms.sum()) + float(constant), float(np.abs(terms).sum()) + abs(float(constant))
