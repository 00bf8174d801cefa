"""A result as the object that `fsimplex solve --json` prints: strict JSON, under the user's names."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.model import Model

if TYPE_CHECKING:
    from fractions import Fraction

    from formalsimplex.result import Certificate, Exact, Ranging, Result

SCHEMA = 1
_ALWAYS_PRESENT = (
    *("schema", "file", "reader", "status", "objective", "model", "method", "rule", "iterations", "seconds"),
    *("variables", "reduced_costs", "activities", "duals", "residuals", "certificate", "warnings"),
)


def unsolved_dict(status: str, model: Model | None) -> dict[str, Any]:
    """The fields that every answer has, with null for all that only a solve can tell."""
    answer: dict[str, Any] = dict.fromkeys(_ALWAYS_PRESENT)
    answer.update(schema=SCHEMA, status=str(status), seconds={"read": None, "solve": None}, warnings=[])
    if model is not None:
        origin = model.origin
        answer.update(file=origin.file or None, reader=origin.reader or None, warnings=list(origin.warnings))
        answer["model"] = {
            "name": model.name,
            "sense": model.sense,
            "rows": model.rows,
            "columns": model.columns,
            "nonzeros": model.nonzeros,
            "relaxed": origin.relaxed or bool(model.integer.any()),
        }
    return answer


def result_dict(result: Result, named: Callable[[Sequence[str], Reals | None], object] | None = None) -> dict[str, Any]:
    """`named` makes the four maps of the solution, by default as dicts."""
    model, named = result.model, named or _named
    answer = unsolved_dict(result.status, model)
    answer.update(
        objective=_strict(result.objective),
        method=result.method,
        rule=result.rule,
        iterations=int(result.iterations),
        seconds={"read": None, "solve": result.seconds},
        variables=named(model.column_names, result.x),
        reduced_costs=named(model.column_names, result.reduced_costs),
        activities=named(model.row_names, result.activities),
        duals=named(model.row_names, result.duals),
        residuals=result.residuals and _fields(result.residuals),
        certificate=result.certificate and _certificate(model, result.certificate),
        warnings=list(dict.fromkeys([*answer["warnings"], *result.warnings])),
    )
    if result.exact is not None:
        answer["exact"] = _exact(model, result.exact, result.certificate)
    if result.trace is not None:
        answer.update(presolved=result.presolved, trace=[_fields(iteration) for iteration in result.trace])
    if result.ranging is not None:
        answer["ranging"] = _ranging(result.ranging, _strict)
    if result.conflict is not None:
        members = [_fields(member) for member in result.conflict.members]
        answer["conflict"] = {"irreducible": result.conflict.irreducible, "members": members}
    return answer


def fraction_text(value: Fraction) -> str:
    """Like `str`, which refuses integers of more than 4,300 digits."""
    from decimal import Decimal

    numerator, denominator = Decimal(int(value.numerator)), Decimal(int(value.denominator))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def _strict(value: Any) -> Any:
    """JSON has no infinity and no NaN, and -0.0 + 0.0 is 0.0."""
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return list(value) if isinstance(value, tuple) else value


def _fields(record: Any) -> dict[str, Any]:
    return dict(zip(record._fields, map(_strict, record), strict=True))


def _ranging(ranging: Ranging, spell: Callable[[Any], Any]) -> dict[str, Any]:
    return {
        key: {name: dict(zip(ends._fields, map(spell, ends), strict=True)) for name, ends in table.items()}
        for key, table in ranging._asdict().items()
    }


def _finite_fraction(value: Fraction | float) -> str | None:
    return None if isinstance(value, float) else fraction_text(value)


def _named(names: Sequence[str], vector: Reals | None) -> dict[str, float | None] | None:
    if vector is None:
        return None
    values = (vector + 0.0).tolist()
    return dict(zip(names, values if np.isfinite(vector).all() else map(_strict, values), strict=True))


def _named_fractions(names: Sequence[str], values: Sequence[Fraction] | None) -> dict[str, str] | None:
    return None if values is None else dict(zip(names, map(fraction_text, values), strict=True))


def _certificate(model: Model, certificate: Certificate) -> dict[str, Any]:
    if certificate.kind == "crossed_bounds":
        return {"kind": certificate.kind, "name": certificate.name}
    key, names = _subjects(model, certificate)
    return {"kind": certificate.kind, key: _named(names, certificate.vector)}


def _subjects(model: Model, certificate: Certificate) -> tuple[str, Sequence[str]]:
    return ("rows", model.row_names) if certificate.kind == "farkas" else ("variables", model.column_names)


def _exact(model: Model, exact: Exact, certificate: Certificate | None) -> dict[str, Any]:
    proof = None
    if certificate is not None and exact.certificate is not None:
        key, names = _subjects(model, certificate)
        proof = {"kind": certificate.kind, key: _named_fractions(names, exact.certificate)}
    return {
        "objective": None if exact.objective is None else fraction_text(exact.objective),
        "variables": _named_fractions(model.column_names, exact.x),
        "reduced_costs": _named_fractions(model.column_names, exact.reduced_costs),
        "activities": _named_fractions(model.row_names, exact.activities),
        "duals": _named_fractions(model.row_names, exact.duals),
        "certificate": proof,
        **({} if exact.ranging is None else {"ranging": _ranging(exact.ranging, _finite_fraction)}),
    }
