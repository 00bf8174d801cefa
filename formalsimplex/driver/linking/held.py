"""The model that is left when its linking columns are held at given values.

Their terms move to the rows' bounds. A row with one other entry, such as `output <= capacity`, is then a bound of that
column, and a row with none restricts the held values alone. So the held model has far fewer rows, and other held values
change nothing but its bounds.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.selection import Columns

Positions = NDArray[np.intp]


class Limits(NamedTuple):
    """Rows that bound the held model's variables. `coefficient * variable` is a row's activity less its held terms."""

    row: Positions
    variable: Positions
    coefficient: Reals


class Bounds(NamedTuple):
    """The lower or the upper bounds of the held model, and for each that a row has set, which of the `Limits` did."""

    values: Reals
    binding: Positions


class HeldModel:
    """`variables` gives the whole form's variable for each of its own. `hold` sets the bounds."""

    def __init__(self, whole: StandardForm, linking: Positions) -> None:
        n = whole.matrix.shape[1]
        self._whole, self._linking = whole, linking
        self._terms = whole.matrix.with_columns(linking)
        columns = np.delete(np.arange(n), linking)
        rest = whole.matrix.with_columns(columns)
        lengths = np.bincount(rest.row, minlength=rest.shape[0])
        rows, self._is_own_row = np.flatnonzero(lengths > 1), lengths == 0
        self.variables = np.concatenate((columns, n + rows))
        self.matrix = rest.with_rows(lengths > 1)
        alone = np.flatnonzero(lengths[rest.row] == 1)
        self._limits = Limits(
            np.concatenate((rest.row[alone], rows)),
            np.concatenate((rest.entry_columns()[alone], len(columns) + np.arange(len(rows)))),
            np.concatenate((rest.value[alone], np.ones(len(rows)))),
        )
        row, _, coefficient = self._limits
        ends = whole.lower[n + row], whole.upper[n + row]
        self._floors, self._ceilings = np.where(coefficient > 0, ends, ends[::-1])
        self._own_lower, self._own_upper = whole.lower[self.variables], whole.upper[self.variables]
        self._own_lower[len(columns) :], self._own_upper[len(columns) :] = -np.inf, np.inf
        self.hold(np.zeros(len(linking)))

    def hold(self, values: Reals) -> None:
        row, variable, coefficient = self._limits
        terms = self._terms.times(values)[row]
        self.lower = _tightest(np.maximum, self._own_lower, variable, (self._floors - terms) / coefficient)
        self.upper = _tightest(np.minimum, self._own_upper, variable, (self._ceilings - terms) / coefficient)

    def slopes(self, on_lower: Reals, on_upper: Reals) -> Reals:
        """Those of `on_lower @ lower + on_upper @ upper`, as a function of the held values."""
        row, variable, coefficient = self._limits
        multipliers = np.zeros(self._terms.shape[0])
        for weights, (_, binding) in ((on_lower, self.lower), (on_upper, self.upper)):
            multipliers[row[binding]] -= weights[variable[binding]] / coefficient[binding]
        return np.asarray(Columns(self._terms).times_multipliers(multipliers))

    def own_inequalities(self) -> Iterator[tuple[Reals, float]]:
        """The rows that restrict the held values alone, each end as `slopes @ values <= limit`."""
        logicals = self._whole.matrix.shape[1] + np.flatnonzero(self._is_own_row)
        for slopes, logical in zip(self._terms.with_rows(self._is_own_row).toarray(), logicals, strict=True):
            ends = (slopes, self._whole.upper[logical]), (-slopes, -self._whole.lower[logical])
            yield from (end for end in ends if end[1] < np.inf)

    def whole_statuses(self, own: Flags, reduced_costs: Reals) -> Flags:
        """The same vertex. A variable at a bound that a row has set is basic there, and that row is at its limit."""
        n, (row, variable, coefficient) = self._whole.matrix.shape[1], self._limits
        is_fixed = (self.lower.values >= self.upper.values) & (own & 1 == 1)
        held = np.where(is_fixed, np.where(reduced_costs < 0, AT_UPPER, AT_LOWER), own)
        statuses = np.full(len(self._whole.cost), BASIC, np.int8)
        statuses[self._linking], statuses[self.variables] = AT_LOWER, held
        for side, (_, binding) in ((AT_LOWER, self.lower), (AT_UPPER, self.upper)):
            tight = binding[held[variable[binding]] == side]
            statuses[self.variables[variable[tight]]] = BASIC
            statuses[n + row[tight]] = np.where(coefficient[tight] > 0, side, -side)
        return statuses


def _tightest(tighter: np.ufunc, own: Reals, variable: Positions, limits: Reals) -> Bounds:
    """Where a variable's own bound is as tight as any row's, no row is binding. Of rows that tie, one is."""
    values, binding = own.copy(), np.full(len(own), -1)
    tighter.at(values, variable, limits)
    ties = np.flatnonzero((limits == values[variable]) & (limits != own[variable]))
    binding[variable[ties]] = ties
    return Bounds(values, binding[binding >= 0])
