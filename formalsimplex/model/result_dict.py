"""The parts of the object that `fsimplex solve --json` prints: strict JSON, under the user's names."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.lazy import decimal
from formalsimplex.model.model import Model
from formalsimplex.model.result_parts import Certificate, Exact, Optima, Ranging, Repair

if TYPE_CHECKING:
    from fractions import Fraction

SCHEMA = 1
_ALWAYS_PRESENT = (
    *("schema", "file", "reader", "status", "objective", "model", "method", "rule", "iterations", "seconds"),
    *("variables", "reduced_costs", "activities", "duals", "residuals", "certificate", "warnings", "proof", "stages"),
    "bound",
)


def unsolved_dict(status: str, model: Model | None) -> dict[str, Any]:
    """The fields that every answer has, with null for all that only a solve can tell."""
    answer: dict[str, Any] = dict.fromkeys(_ALWAYS_PRESENT)
    answer.update(schema=SCHEMA, status=str(status), seconds={"read": None, "solve": None}, warnings=[], stages=[])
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


def fraction_text(value: Fraction) -> str:
    """A fraction as text. Unlike `str`, it takes integers of more than 4,300 digits."""
    numerator, denominator = decimal.Decimal(int(value.numerator)), decimal.Decimal(int(value.denominator))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def json_value(value: Any) -> Any:
    """A value as JSON can hold it: None for infinity and NaN, 0.0 for -0.0, and a list for a tuple."""
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    return list(value) if isinstance(value, tuple) else value


def record_dict(record: Any) -> dict[str, Any]:
    return dict(zip(record._fields, map(json_value, record), strict=True))


def ranging_dict(ranging: Ranging, spell: Callable[[Any], Any]) -> dict[str, Any]:
    return {
        key: {name: dict(zip(ends._fields, map(spell, ends), strict=True)) for name, ends in table.items()}
        for key, table in ranging._asdict().items()
    }


def _finite_fraction(value: Fraction | float) -> str | None:
    return None if isinstance(value, float) else fraction_text(value)


def named_floats(names: Sequence[str], vector: Reals | None) -> dict[str, float | None] | None:
    if vector is None:
        return None
    values = (vector + 0.0).tolist()
    return dict(zip(names, values if np.isfinite(vector).all() else map(json_value, values), strict=True))


def _named_fractions(names: Sequence[str], values: Sequence[Fraction] | None) -> dict[str, str] | None:
    return None if values is None else dict(zip(names, map(fraction_text, values), strict=True))


def certificate_dict(model: Model, certificate: Certificate) -> dict[str, Any]:
    if certificate.kind == "crossed_bounds":
        return {"kind": certificate.kind, "name": certificate.name}
    key, names = _subjects(model, certificate)
    return {"kind": certificate.kind, key: named_floats(names, certificate.vector)}


def _subjects(model: Model, certificate: Certificate) -> tuple[str, Sequence[str]]:
    return ("rows", model.row_names) if certificate.kind == "farkas" else ("variables", model.column_names)


def exact_dict(model: Model, exact: Exact, certificate: Certificate | None) -> dict[str, Any]:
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
        **({} if exact.ranging is None else {"ranging": ranging_dict(exact.ranging, _finite_fraction)}),
    }


def repair_dict(repair: Repair, shown: Callable[[Any], Any] = json_value) -> dict[str, Any]:
    changes = [
        {"kind": kind, "name": name, "side": side, "from": shown(old), "to": shown(new)}
        for kind, name, side, old, new in repair.changes
    ]
    objective = None if repair.objective is None else shown(repair.objective)
    fields = {"total": shown(repair.total), "changes": changes, "objective": objective}
    fields["variables"] = {name: shown(value) for name, value in repair.variables.items()}
    return fields | ({"exact": repair_dict(repair.exact, fraction_text)} if repair.exact else {})


def optima_dict(optima: Optima, shown: Callable[[Any], Any] = json_value) -> dict[str, Any]:
    points, rays = ([dict(zip(one, map(shown, one.values()), strict=True)) for one in part] for part in optima[2:4])
    fields: dict[str, Any] = {"unique": optima.unique, "complete": optima.complete, "points": points, "rays": rays}
    return fields | ({"exact": optima_dict(optima.exact, fraction_text)} if optima.exact else {})
