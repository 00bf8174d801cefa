"""Solve a model's objectives in order. Each level starts from the basis before, on what that has left open."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER
from formalsimplex.driver.log import Log
from formalsimplex.driver.request import Request
from formalsimplex.driver.session import Session
from formalsimplex.model.basis import Basis, own_statuses
from formalsimplex.model.model import Model, bounds_of
from formalsimplex.model.objective import Priority, priorities_of
from formalsimplex.model.result import ObjectiveValue, Result, Status
from formalsimplex.model.standard_form import standard_form
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.lexicographic import lexicographic_doubt
from formalsimplex.proof.optimal_face import first_model, next_model, optimum_of

_BY_STRENGTH = ("tolerance", "strict", "exact")


def solve_in_order(session: Session, request: Request, log: Log) -> Result:
    """A limit or a failure at a later level is the status, and the point is the optimum of the levels before it."""
    priorities = priorities_of(request.model.objectives)
    own = first_model(request.model, priorities[0])
    latest = session.solve(request._replace(source=own), log)
    solved, warnings = [_as_asked(latest, request)], list(latest.warnings)
    # The user's start and cut-off, and the steps that are shown, are the first level's.
    options = request.options._replace(basis=None, point=None, on_step=None, cutoff=None)
    for priority, following in pairwise(priorities):
        if latest.status != Status.OPTIMAL:
            break
        rows, own = own.rows, next_model(own, priority, optimum_of(solved[-1]), following)
        session = session if own.rows == rows else session.with_another_row()
        latest = session.solve(request._replace(source=own, form=standard_form(own), options=options), log)
        warnings += latest.warnings
        if latest.status in (Status.OPTIMAL, Status.UNBOUNDED):
            solved.append(_as_asked(latest, request))
        else:
            names = ", ".join(repr(member.name) for member in following.members)
            warnings.append(f"the objectives from {names} on are not optimised, but the point is optimal for the rest")
    whole = _joined(request.model, solved)
    if latest.status != solved[-1].status:
        whole = _stopped(whole, latest.status)
    elif len(solved) > 1 and whole.exact is None and (doubt := _doubt(priorities, solved)):
        whole = replace(whole, proof="tolerance")
        warnings += [f"it is not proven that the model is unbounded: {doubt}"] if whole.certificate else []
    course = {key: getattr(latest, key) for key in ("method", "iterations", "seconds", "stages", "trace")}
    return replace(whole, warnings=tuple(dict.fromkeys(warnings)), **course)


def _doubt(priorities: list[Priority], solved: list[Result]) -> str | None:
    last, optima = solved[-1], [optimum_of(each) for each in solved if each.status == Status.OPTIMAL]
    assert last.x is not None
    ray = last.certificate.vector if last.certificate else None
    return lexicographic_doubt(priorities, [each.model for each in solved], optima, last.x, ray)


def _as_asked(result: Result, request: Request) -> Result:
    """Recovery may have left fractions in one level and not in the next."""
    return result if request.options.exact else replace(result, exact=None)


def _stopped(so_far: Result, status: Status) -> Result:
    """A later level has the point before it, so only round-off can make it infeasible."""
    status = Status.NUMERICAL_FAILURE if status == Status.INFEASIBLE else status
    return replace(so_far, status=status, proof=None, _bound=so_far._priorities[0].objective)


def _joined(model: Model, priorities: list[Result]) -> Result:
    """The point is the last level's. The duals are the first's, since `objective` is that level's value."""
    first, last, rows = priorities[0], priorities[-1], model.rows
    if last.x is None or last.proof is None or last.activities is None:
        return replace(first, model=model)
    values = [
        ObjectiveValue(
            each.name, each.priority, float(each.cost.astype(np.float64) @ last.x) + float(each.constant) + 0.0
        )
        for each in sorted(model.objectives, key=lambda objective: -objective.priority)
    ]
    whole = replace(first, model=model, objectives=tuple(values), _priorities=tuple(priorities))
    if len(priorities) == 1:
        return whole
    is_optimal = last.status == Status.OPTIMAL
    return replace(
        whole if is_optimal else replace(whole, duals=None, reduced_costs=None, residuals=None),
        status=last.status,
        objective=float(model.cost @ last.x) + model.offset + 0.0 if is_optimal else None,
        x=last.x,
        activities=last.activities[:rows],
        certificate=last.certificate,
        proof=min((each.proof for each in priorities), key=_BY_STRENGTH.index),
        exact=_joined_exactly(model, first, last),
        _exact_objectives=None,
        **_basis_in(model, last),
    )


def _joined_exactly(model: Model, first: Result, last: Result) -> Any:
    if first.exact is None or last.exact is None or last.exact.x is None or last.exact.activities is None:
        return None
    point = last.exact._replace(activities=last.exact.activities[: model.rows])
    if last.status != Status.OPTIMAL:
        return point
    objective = ExactSystem(first.model).objective(last.exact.x)
    return point._replace(objective=objective, duals=first.exact.duals, reduced_costs=first.exact.reduced_costs)


def _basis_in(model: Model, last: Result) -> dict[str, Any]:
    """A held variable stands at the bound where it was held. With a row for a tolerance, the point is no vertex."""
    size = model.columns + model.rows
    statuses, held_at = own_statuses(last.basis)[:size], bounds_of(last.model)[0, :size]
    statuses[(statuses == AT_LOWER) & (held_at > bounds_of(model)[0])] = AT_UPPER
    return {"basis": Basis(model, statuses), "_header": last._header if last.model.rows == model.rows else None}
