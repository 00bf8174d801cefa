"""A model's numbers as the fractions that were written, for exact arithmetic."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from formalsimplex.model import Model


class ExactNumbers(NamedTuple):
    """Each list is aligned with the model's array of that name, `matrix` with `model.matrix.value`.

    An absent bound is None.
    """

    cost: list[Fraction]
    matrix: list[Fraction]
    row_lower: list[Fraction | None]
    row_upper: list[Fraction | None]
    lower: list[Fraction | None]
    upper: list[Fraction | None]
    offset: Fraction


def exact_numbers(model: Model) -> ExactNumbers:
    """The decimals of the model's file. A number from elsewhere is the shortest decimal that gives its float."""

    @cache
    def shortest(value: float) -> Fraction:
        return Fraction(Decimal(repr(value)))

    def finite(field: str, values: list[float]) -> list[Fraction]:
        numbers = [shortest(value if math.isfinite(value) else 0.0) for value in values]
        if field in model._decimals:
            numerals, index, source = model._decimals[field]
            for k, place in zip(range(len(values)) if index is None else index.tolist(), source.tolist(), strict=True):
                if math.isfinite(values[k]):
                    numbers[k] = numerals.exact(values[k], place)
        return numbers

    def bounds(field: str) -> list[Fraction | None]:
        values = getattr(model, field).tolist()
        return [None if math.isinf(v) else number for v, number in zip(values, finite(field, values), strict=True)]

    return ExactNumbers(
        cost=finite("cost", model.cost.tolist()),
        matrix=finite("matrix", model.matrix.value.tolist()),
        row_lower=bounds("row_lower"),
        row_upper=bounds("row_upper"),
        lower=bounds("lower"),
        upper=bounds("upper"),
        offset=finite("offset", [model.offset])[0],
    )
