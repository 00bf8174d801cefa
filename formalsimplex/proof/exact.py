"""The checks of strict.py in fractions, on the decimals as written.

There is no tolerance, so little is left of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from formalsimplex.model.decimals import exact_numbers
from formalsimplex.model.model import Model
from formalsimplex.proof.refusals import label

Fractions = Sequence[Fraction]


def rounded(value: Fraction) -> Decimal:
    """For messages: a fraction can be too long to read, and too large for a float."""
    return Decimal(value.numerator) / value.denominator


class ExactSystem:
    """z = (x, A x) with its bounds, of which an absent one is None. Each check gives a fault, or None."""

    def __init__(self, model: Model) -> None:
        numbers, matrix = exact_numbers(model), model.matrix
        self.model, self.cost, self.offset = model, numbers.cost, numbers.offset
        self.sign = -1 if model.sense == "maximize" else 1
        self.lower, self.upper = [*numbers.lower, *numbers.row_lower], [*numbers.upper, *numbers.row_upper]
        self._entries = list(zip(matrix.row.tolist(), matrix.entry_columns().tolist(), numbers.matrix, strict=True))

    def objective(self, x: Fractions) -> Fraction:
        return _dot(self.cost, x) + self.offset

    def activities(self, x: Fractions) -> list[Fraction]:
        totals = [Fraction()] * self.model.rows
        for i, j, entry in self._entries:
            if x[j]:
                totals[i] += entry * x[j]
        return totals

    def reduced_costs(self, y: Fractions, cost: Fractions | None = None) -> list[Fraction]:
        reduced_costs = list(self.cost if cost is None else cost)
        for i, j, entry in self._entries:
            if y[i]:
                reduced_costs[j] -= entry * y[i]
        return reduced_costs

    def optimum_fault(self, x: Fractions, duals: Fractions) -> str | None:
        """With no gap to spare, each variable must stand at the bound that its reduced cost calls for."""
        point, reduced_costs = [*x, *self.activities(x)], [*self.reduced_costs(duals), *duals]
        misplaced = {k: abs(p) for k, p in enumerate(reduced_costs) if p and self._limit(k, self.sign * p) != point[k]}
        if (fault := self._point_fault(point)) or not misplaced:
            return fault
        k = _worst(misplaced)
        side = "lower" if self.sign * reduced_costs[k] > 0 else "upper"
        return f"{label(self.model, k)} has the price {rounded(reduced_costs[k]):.6g}, but is not at its {side} bound"

    def farkas_weights(self, rows: Fractions) -> list[Fraction]:
        return [*self.reduced_costs(rows, [Fraction()] * self.model.columns), *rows]

    def farkas_fault(self, rows: Fractions) -> str | None:
        gap = Fraction()
        for k, reduced_cost in enumerate(self.farkas_weights(rows)):
            limit = self._limit(k, reduced_cost) if reduced_cost else Fraction()
            if limit is None:
                return f"{label(self.model, k)} lacks the bound that its weight {rounded(reduced_cost):.6g} calls for"
            gap += reduced_cost * limit
        return None if gap > 0 else f"the rows combine to no contradiction: the gap is {rounded(gap):.3g}"

    def point_fault(self, x: Fractions) -> str | None:
        return self._point_fault([*x, *self.activities(x)])

    def ray_fault(self, x: Fractions, ray: Fractions) -> str | None:
        if fault := self.point_fault(x):
            return fault
        ways = enumerate([*ray, *self.activities(ray)])
        if blocked := {k: abs(way) for k, way in ways if way and self._limit(k, -way) is not None}:
            return f"the ray moves {label(self.model, _worst(blocked))} toward a bound"
        return None if self.sign * _dot(self.cost, ray) < 0 else "the objective does not improve along the ray"

    def is_crossed(self, k: int) -> bool:
        lower, upper = self.lower[k], self.upper[k]
        return lower is not None and upper is not None and lower > upper

    def _limit(self, k: int, reduced_cost: Fraction) -> Fraction | None:
        return self.lower[k] if reduced_cost > 0 else self.upper[k]

    def _point_fault(self, point: Fractions) -> str | None:
        violations = {}
        for k, (lower, value, upper) in enumerate(zip(self.lower, point, self.upper, strict=True)):
            if lower is not None and value < lower:
                violations[k] = lower - value
            elif upper is not None and value > upper:
                violations[k] = value - upper
        if not violations:
            return None
        k = _worst(violations)
        return f"{label(self.model, k)} is outside its bounds by {rounded(violations[k]):.3g}"


def _dot(first: Fractions, second: Fractions) -> Fraction:
    return sum((a * b for a, b in zip(first, second, strict=True) if a and b), Fraction())


def _worst(errors: dict[int, Fraction]) -> int:
    return max(errors, key=errors.__getitem__)
