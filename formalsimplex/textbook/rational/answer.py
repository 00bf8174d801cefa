"""From where an exact run ended to the fields of a result: the fractions, and the floats that are nearest to them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from formalsimplex.arrays import Reals
from formalsimplex.basis import Basis
from formalsimplex.model import Model, sense_sign
from formalsimplex.result import Certificate, Exact, Residuals, Status
from formalsimplex.textbook.position import as_float
from formalsimplex.textbook.rational.engine import Verdict
from formalsimplex.textbook.rational.lu import Sparse
from formalsimplex.textbook.rational.vertex import Problem, Vertex

NO_FRACTIONS = Exact(None, None, None, None, None, None)


def crossed_bounds(model: Model, problem: Problem) -> Certificate | None:
    for name, lower, upper in zip(model.column_names + model.row_names, problem.lower, problem.upper, strict=True):
        if lower > upper:
            return Certificate("crossed_bounds", name=name)
    return None


def answer_fields(model: Model, vertex: Vertex, verdict: Verdict) -> dict[str, Any]:
    exact, certificate = _fractions(model, vertex, verdict), None
    if exact.certificate is not None:
        certificate = Certificate("ray" if verdict.status == Status.UNBOUNDED else "farkas", _floats(exact.certificate))
    return {
        "status": verdict.status,
        "exact": exact,
        "objective": None if exact.objective is None else as_float(exact.objective),
        "x": _floats(exact.x),
        "reduced_costs": _floats(exact.reduced_costs),
        "activities": _floats(exact.activities),
        "duals": _floats(exact.duals),
        "residuals": Residuals(0.0, 0.0, 0.0) if verdict.status == Status.OPTIMAL else None,
        "certificate": certificate,
        "basis": Basis(model, np.array(vertex.statuses, np.int8)),
        "_layout": np.array([*vertex.rows, *vertex.columns], np.int32),
    }


def _fractions(model: Model, vertex: Vertex, verdict: Verdict) -> Exact:
    columns, sign = model.columns, sense_sign(model)
    if verdict.status == Status.INFEASIBLE:
        return NO_FRACTIONS._replace(certificate=_normalised(verdict.certificate, range(model.rows)))
    point = NO_FRACTIONS._replace(x=tuple(vertex.values[:columns]), activities=tuple(vertex.values[columns:]))
    if verdict.status == Status.UNBOUNDED:
        return point._replace(certificate=_normalised(verdict.certificate, range(columns)))
    point = point._replace(objective=sign * vertex.objective)
    if verdict.status != Status.OPTIMAL:
        return point
    prices = tuple(sign * price for price in vertex.prices)
    return point._replace(reduced_costs=prices[:columns], duals=prices[columns:])


def _normalised(vector: Sparse, keys: Iterable[int]) -> tuple[Fraction, ...]:
    """Any positive multiple of a certificate is one too. With 1 as its largest entry, its floats cannot overflow."""
    entries = [vector.get(key, Fraction()) for key in keys]
    largest = max(map(abs, entries))
    return tuple(entry / largest for entry in entries)


def _floats(fractions: Sequence[Fraction] | None) -> Reals | None:
    return None if fractions is None else np.array(list(map(as_float, fractions)), float)
