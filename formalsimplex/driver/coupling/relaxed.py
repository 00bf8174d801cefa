"""The network that is left when a model's coupling rows are dropped, and charged for in the objective instead.

A row `a'x <= u` with the *toll* t >= 0 adds `t (a'x - u)` to the cost. For any tolls, the network's least cost is a
lower bound on the model's. The tolls that make that bound highest are minus the rows' optimal duals.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import BASIC
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.selection import Columns


class RelaxedModel:
    """`variables` gives the whole form's variable for each of the `network`'s."""

    def __init__(self, whole: StandardForm, is_coupling: NDArray[np.bool_]) -> None:
        n = whole.matrix.shape[1]
        self._whole, self._coupling = whole, whole.matrix.with_rows(is_coupling)
        self._capacities = whole.upper[n:][is_coupling]
        own = self.variables = np.concatenate((np.arange(n), n + np.flatnonzero(~is_coupling)))
        matrix = whole.matrix.with_rows(~is_coupling)
        self.network = StandardForm(matrix, whole.cost[own], whole.lower[own], whole.upper[own], whole.offset)

    def highest_tolls(self) -> Reals:
        """A column that buys any amount of room in one row caps its toll. Above that the network would be unbounded."""
        whole, coupling = self._whole, self._coupling
        is_alone = (np.diff(whole.matrix.start) == 1) & (np.diff(coupling.start) == 1)
        columns = np.flatnonzero(is_alone & np.isinf(whole.upper[: len(is_alone)]))
        columns = columns[coupling.value[coupling.start[columns]] < 0]
        entries, highest = coupling.start[columns], np.full(len(self._capacities), np.inf)
        np.minimum.at(highest, coupling.row[entries], np.maximum(-whole.cost[columns] / coupling.value[entries], 0.0))
        return highest

    def usual_tolls(self) -> Reals:
        """For each row, the toll that would add the median cost to a column with the row's mean entry."""
        costs, coupling = np.abs(self._whole.cost), self._coupling
        entries = np.bincount(coupling.row, minlength=coupling.shape[0])
        sizes = np.bincount(coupling.row, np.abs(coupling.value), coupling.shape[0])
        return np.asarray(np.median(costs[costs > 0]) * entries / np.where(entries > 0, sizes, 1.0))

    def with_tolls(self, form: StandardForm, tolls: Reals) -> StandardForm:
        """The network or the whole form, with the rows charged for."""
        cost = form.cost.copy()
        cost[: form.matrix.shape[1]] += Columns(self._coupling).times_multipliers(tolls)
        return form._replace(cost=cost, offset=form.offset - float((tolls * self._capacities).sum()))

    def excess(self, values: Reals) -> Reals:
        """Each row's activity less its capacity. At the network's optimum these are the slopes of the lower bound."""
        return self._coupling.times(values[: self._coupling.shape[1]]) - self._capacities

    def whole_statuses(self, own: Flags) -> Flags:
        statuses = np.full(len(self._whole.cost), BASIC, np.int8)
        statuses[self.variables] = own
        return statuses
