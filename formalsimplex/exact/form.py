"""Standard form with a matrix of integers.

Row i of `[A, -I] z = 0` is multiplied by the least common denominator r_i of its entries. The variables keep the user's
units, so only the multipliers of the rows feel it: the user's is r_i times ours.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO
from formalsimplex.exact.ratios import ZERO, Line, Ratio, Ratios, difference
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.decimals import exact_ratios
from formalsimplex.model.model import Model, sense_sign


class IntegerForm(NamedTuple):
    """Minimise `cost @ z + offset`. The matrix is held both ways, `cost` has no zeros, an absent bound is None."""

    columns: Sequence[Line]
    rows: Sequence[Line]
    cost: Ratios
    lower: Sequence[Ratio | None]
    upper: Sequence[Ratio | None]
    offset: Ratio

    def logical(self, row: int) -> int:
        return len(self.columns) - len(self.rows) + row

    def row_scale(self, row: int) -> int:
        return -self.rows[row][self.logical(row)]

    def first_crossed(self) -> int | None:
        """Return the first variable whose lower bound is above its upper one, or None."""
        bounds = enumerate(zip(self.lower, self.upper, strict=True))
        return next((k for k, (lower, upper) in bounds if lower and upper and difference(lower, upper)[0] > 0), None)

    def nonbasic_status(self, variable: int, wanted: int) -> int:
        """Return the status at the wanted bound if the variable has it, else at the other, else at zero."""
        lower, upper = self.lower[variable], self.upper[variable]
        if upper is not None and (lower is None or (wanted == AT_UPPER and lower != upper)):
            return AT_UPPER
        return AT_ZERO if lower is None else AT_LOWER

    def nonbasic_value(self, variable: int, status: int) -> Ratio:
        return (self.upper if status == AT_UPPER else self.lower)[variable] or ZERO


def integer_form(model: Model, meter: WorkMeter) -> IntegerForm:
    meter.spend(1.0 * (model.nonzeros + 3 * (model.rows + model.columns)))
    sign, entry_rows, entries = sense_sign(model), model.matrix.row.tolist(), exact_ratios(model, "matrix")
    scales = [1] * model.rows
    for row, (_, denominator) in zip(entry_rows, entries, strict=True):
        if scales[row] % denominator:
            scales[row] = lcm(scales[row], denominator)
    whole = [above * (scales[row] // below) for row, (above, below) in zip(entry_rows, entries, strict=True)]
    spans = pairwise(model.matrix.start.tolist())
    columns = [dict(zip(entry_rows[start:end], whole[start:end], strict=True)) for start, end in spans]
    if not all(whole):  # Only a Matrix that was put together by hand holds zeros.
        columns = [{row: entry for row, entry in column.items() if entry} for column in columns]
    columns += [{row: -scale} for row, scale in enumerate(scales)]
    rows: list[Line] = [{} for _ in scales]
    for variable, column in enumerate(columns):
        for row, entry in column.items():
            rows[row][variable] = entry
    costs, (offset,) = enumerate(exact_ratios(model, "cost")), exact_ratios(model, "offset")
    return IntegerForm(
        columns,
        rows,
        {variable: (sign * above, below) for variable, (above, below) in costs if above},
        exact_ratios(model, "lower") + exact_ratios(model, "row_lower"),
        exact_ratios(model, "upper") + exact_ratios(model, "row_upper"),
        (sign * offset[0], offset[1]),
    )
