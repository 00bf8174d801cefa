"""Hold a saved answer against a model with several objectives: each level must be proven on its own model."""

from __future__ import annotations

from typing import Any

import numpy as np

from formalsimplex.audit.questions import question_faults
from formalsimplex.audit.reported import Faults, number_fault, reported_faults
from formalsimplex.audit.saved import Saved, UnusableAnswer
from formalsimplex.audit.verdict import Finding, audit_verdict, collected, require_a_verdict
from formalsimplex.base import tolerances as tol
from formalsimplex.base.arrays import Reals
from formalsimplex.model.model import Model, sense_sign
from formalsimplex.model.objective import priorities_of
from formalsimplex.proof.lexicographic import lexicographic_doubt
from formalsimplex.proof.optimal_face import Optimum, cleaned, first_model, next_model

_BY_STRENGTH = (None, "tolerance", "strict", "exact")


def audit_priorities(model: Model, answer: Saved) -> Finding:
    """Check each level on what the earlier ones have left, and then the answer that is made of them."""
    priorities = priorities_of(model.objectives)
    models, findings, optima = [first_model(model, priorities[0])], [], []
    try:
        require_a_verdict(model, answer)
        for k, own in enumerate(saved := _saved_levels(answer, len(priorities))):
            findings.append(finding := audit_verdict(models[k], own))
            if finding.faults:
                return Finding([f"level {k + 1}: {fault}" for fault in finding.faults])
            if own.get("status", str) == "optimal":
                optima.append(_optimum_in(own, models[k]))
            if k + 1 < len(saved):
                models.append(next_model(models[k], priorities[k], optima[k], priorities[k + 1]))
    except UnusableAnswer as error:
        return Finding([str(error)])
    if faults := collected(_faults_of_the_whole(model, models, answer, saved)):
        return Finding(faults)
    weakest = min(findings, key=lambda finding: _BY_STRENGTH.index(finding.proof))
    if weakest.proof != "strict" or len(saved) == 1:
        return weakest
    doubt = lexicographic_doubt(priorities, models, optima, *_point_and_ray(model, answer))
    return Finding([], "tolerance", doubt) if doubt else weakest


def _saved_levels(answer: Saved, count: int) -> list[Saved]:
    """Return the levels' answers. They must be optimal up to the last, whose status is that of the whole."""
    saved, status = answer.parts("levels"), answer.get("status", str)
    expected = ["optimal"] * (count - 1 if status == "optimal" else min(len(saved), count) - 1) + [status]
    if [own.get("status", str) for own in saved] != expected:
        raise UnusableAnswer(f"the status is {status}, which does not follow from {len(saved)} of {count} levels")
    if any(("exact" in own) != ("exact" in answer) for own in saved):
        raise UnusableAnswer("exact must be given for the answer and for each of its levels, or for none")
    return saved


def _optimum_in(answer: Saved, model: Model) -> Optimum:
    columns, rows = model.column_names, model.row_names
    if "exact" not in answer:
        given = Optimum(answer.number("objective"), answer.vector("variables", columns), answer.vector("duals", rows))
        return cleaned(model, given)
    exact = answer.part("exact")
    return Optimum(exact.fraction("objective"), exact.fractions("variables", columns), exact.fractions("duals", rows))


def _point_and_ray(model: Model, answer: Saved) -> tuple[Reals, Reals | None]:
    ray = answer.part("certificate").vector("variables", model.column_names) if "certificate" in answer else None
    return answer.vector("variables", model.column_names), ray


def _faults_of_the_whole(model: Model, models: list[Model], answer: Saved, saved: list[Saved]) -> Faults:
    yield from _copies(model, answer, saved[0], saved[-1], Saved.vector)
    if "exact" in answer:
        whole, first, last = (each.part("exact") for each in (answer, saved[0], saved[-1]))
        yield from _copies(model, whole, first, last, Saved.fractions)
    yield from reported_faults(models[0], answer, saved[0])
    yield from _objectives(model, answer)
    yield from _losses(model, answer, saved)
    if "ranging" in answer and len(saved) > 1:
        yield "ranging is given, but it is for a model with one level of objectives"
    yield from question_faults(models[0], answer, models[-1], saved[-1])


def _copies(model: Model, whole: Saved, first: Saved, last: Saved, read: Any) -> Faults:
    """The point and the ray must be those of the last level, and the duals those of the first."""
    copies = [(whole, last, "variables", model.column_names)]
    if "duals" in whole:
        copies.append((whole, first, "duals", model.row_names))
    if "certificate" in whole and whole.certificate_kind() == last.certificate_kind():
        copies.append((whole.part("certificate"), last.part("certificate"), "variables", model.column_names))
    for copy, source, key, names in copies:
        if not np.array_equal(read(copy, key, names), read(source, key, names)):
            yield f"{copy.path(key)} differs from {source.path(key)}"


def _objectives(model: Model, answer: Saved) -> Faults:
    x, reported = answer.vector("variables", model.column_names), answer.parts("objectives")
    by_name = {part.get("name", str): part for part in reported}
    if len(reported) != len(model.objectives) or by_name.keys() != {each.name for each in model.objectives}:
        raise UnusableAnswer("objectives must name each of the model's objectives once")
    for objective in model.objectives:
        part, terms = by_name[objective.name], np.append(objective.cost * x, objective.constant).astype(float)
        yield number_fault(part, "value", terms.sum(), np.abs(terms).sum())
        if "priority" in part:
            yield number_fault(part, "priority", objective.priority, 0.0)


def _losses(model: Model, answer: Saved, saved: list[Saved]) -> Faults:
    """No level may end further from its optimum than it allows, at the point or a step along the ray."""
    x, ray = _point_and_ray(model, answer)
    points = np.array([x] if ray is None else [x, x + ray / np.abs(ray).max()])
    for k, (priority, own) in enumerate(zip(priorities_of(model.objectives), saved[:-1], strict=False), 1):
        optimum, values = own.number("objective"), points @ priority.cost.astype(float) + float(priority.constant)
        allowed = max(priority.abs_tol, priority.rel_tol * abs(optimum)) + tol.DOUBTFUL_OBJECTIVE * (1 + abs(optimum))
        for value in values[sense_sign(model) * (values - optimum) > allowed][:1]:
            yield f"level {k} ends at {value:.15g}, too far from its optimum {optimum:.15g}"
