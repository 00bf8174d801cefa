"""A model's numbers exactly as they were written or given.

A float stands for its shortest decimal. Where that is not the user's number, `Model._decimals[field]` holds it, by its
position in the field's array (for the matrix, in `matrix.value`). A reader may leave there instead the places of the
numerals in its text, which are read when they are first asked for, and an edited model leaves a `Deferred`.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.deferred import Deferred, built
from formalsimplex.base.given_numbers import ExactEntries, shortest_decimal
from formalsimplex.base.lazy import fractions
from formalsimplex.model.model import Model


class ExactNumbers(NamedTuple):
    """A model's numbers as fractions, with None for an absent bound.

    Each list is aligned with the model's array of that name, and `matrix` with `model.matrix.value`.
    """

    cost: list[fractions.Fraction]
    matrix: list[fractions.Fraction]
    row_lower: list[fractions.Fraction | None]
    row_upper: list[fractions.Fraction | None]
    lower: list[fractions.Fraction | None]
    upper: list[fractions.Fraction | None]
    offset: fractions.Fraction


FIELDS = ExactNumbers._fields


def exact_numbers(model: Model) -> ExactNumbers:
    fraction = cache(lambda ratio: None if ratio is None else fractions.Fraction(*ratio))
    fields: dict[str, Any] = {field: list(map(fraction, exact_ratios(model, field))) for field in FIELDS}
    return ExactNumbers(**fields | {"offset": fields["offset"][0]})


def exact_ratios(model: Model, field: str) -> list[Any]:
    """Each number of one of FIELDS as its numerator and denominator in lowest terms, and an absent bound as None."""
    ratios = _shortest_decimals(_floats(model, field))
    for position, number in exact_entries(model, field).items():
        ratios[position] = number.as_integer_ratio()
    return ratios


def exact_entries(model: Model, field: str) -> ExactEntries:
    """Those numbers of one of FIELDS that their floats do not hold, by position. The dict is the caller's own."""
    kept = model._decimals.get(field, {})
    if isinstance(kept, Deferred):
        return dict(kept.value)
    if not isinstance(kept, dict):
        (numerals, index, source), floats = kept, _floats(model, field)
        positions = np.arange(len(floats)) if index is None else index
        kept = model._decimals[field] = numerals.beyond_floats(positions, floats[positions], source)
    return dict(kept)


def matrix_ratios(model: Model, at: Ints) -> list[tuple[int, int]]:
    """Return the numerators and denominators of the nonzeros at these positions. Only their numerals are read."""
    values, kept = model.matrix.value[at], built(model._decimals.get("matrix", {}))
    exact = kept if isinstance(kept, dict) else kept.numerals.beyond_floats(at, values, kept.source[at])
    ratios = _shortest_decimals(values)
    for k, position in enumerate(at.tolist()) if exact else ():
        if position in exact:
            ratios[k] = exact[position].as_integer_ratio()
    return ratios


def _shortest_decimals(values: Reals) -> list[Any]:
    floats = values.tolist()
    decimals = {value: shortest_decimal(value) if math.isfinite(value) else None for value in set(floats)}
    return list(map(decimals.__getitem__, floats))


def _floats(model: Model, field: str) -> Reals:
    return np.atleast_1d(model.matrix.value if field == "matrix" else getattr(model, field))


def exact_cost(model: Model) -> Any:
    """The costs as an array, which holds a fraction wherever the float is not exact."""
    entries = exact_entries(model, "cost") if model._decimals else {}
    cost = model.cost.astype(object if entries else float)
    cost[list(entries)] = list(entries.values())
    return cost
