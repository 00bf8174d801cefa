"""Fold a symmetric model: one variable for each class of columns, and one row for each class of rows.

Averaging a feasible point over the classes leaves it feasible, at the same cost. So some optimum is constant on each
class, and the folded model looks only among such points. That optimum is seldom a vertex: crossover has to follow.

M. Grohe, K. Kersting, M. Mladenov and E. Selman, "Dimension reduction via colour refinement", ESA 2014, 505-516.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.tolerances import FOLD_CANCELLATION
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.colour_refinement import Colouring, settle

MOST_KEPT = 0.8  # Of the columns and rows together. A smaller gain does not pay for the crossover.
# For each nonzero and each variable: the work of setting the search up, of a usual search, and the most it may take.
SET_UP_WORK, USUAL_WORK, MOST_WORK = 8, 25, 150
FOLDED_ENTRY_WORK = 60  # For each entry of the rows that stand for their classes.


class Folded:
    """A folded model, `form`, with the way back. `classes` gives its variable for each of the n + m original ones,
    and `members` an original one for each of its own.

    Classes are found by hashes of rounded numbers, so its answers are starts for the original model and never verdicts.
    """

    def __init__(self, original: StandardForm, by_rows: Matrix, colours: Ints, work: int) -> None:
        self.classes, self.members = _in_order_of_appearance(colours)
        members = self.members
        self._sizes = np.bincount(self.classes).astype(np.float64)
        width = original.matrix.shape[1]
        columns = int(np.searchsorted(members, width))
        rows = by_rows.with_columns(members[columns:].astype(np.intp) - width)
        cost, lower, upper = original.cost[members] * self._sizes, original.lower[members], original.upper[members]
        self.form = StandardForm(_added_up(rows, self.classes, columns), cost, lower, upper, original.offset)
        self.work = work + FOLDED_ENTRY_WORK * len(rows.value)

    def spread(self, values: Reals, reduced_costs: Reals) -> tuple[Reals, Reals]:
        """Give each variable its class's value, and an equal share of its reduced cost. An optimum stays one."""
        return values[self.classes], (reduced_costs / self._sizes)[self.classes]


def search_work(form: StandardForm) -> int:
    """Estimate the work of a `fold` that finds nothing."""
    return USUAL_WORK * (len(form.cost) + len(form.matrix.value))


def fold(form: StandardForm) -> Folded | None:
    """Return the folded model, or None if it would be nearly as large. Scaling may hide symmetry, so fold first."""
    width, size = form.matrix.shape[1], len(form.cost) + len(form.matrix.value)
    if not len(form.matrix.value):
        return None
    by_rows = form.matrix.transposed()
    with np.errstate(over="ignore"):  # Hashes wrap around.
        columns = Colouring(form.matrix, [form.cost[:width], form.lower[:width], form.upper[:width]])
        rows = Colouring(by_rows, [form.lower[width:], form.upper[width:]])
        if not settle(columns, rows, MOST_KEPT * len(form.cost), MOST_WORK * size):
            return None
    colours = np.concatenate((columns.colour, np.asarray(rows.colour) + columns.classes))
    return Folded(form, by_rows, colours, SET_UP_WORK * size + int(columns.work + rows.work))


def _in_order_of_appearance(colours: Ints) -> tuple[Ints, Ints]:
    """Number the classes in the model's own order. Return each variable's class, and each class's first member."""
    variables, first = np.arange(len(colours), dtype=np.int32), np.full(len(colours), len(colours), np.int32)
    np.minimum.at(first, colours, variables)
    is_first = first[colours] == variables
    return (is_first.cumsum(dtype=np.int32) - 1)[first[colours]], variables[is_first]


def _added_up(rows: Matrix, classes: Ints, columns: int) -> Matrix:
    """Add up each row's entries within each class of columns. The rows are given as the columns of `rows`."""
    height = rows.shape[1]
    places, place = np.unique(classes[rows.row].astype(np.int64) * height + rows.entry_columns(), return_inverse=True)
    sums, sizes = np.bincount(place, rows.value), np.bincount(place, np.abs(rows.value))
    sums[np.abs(sums) <= FOLD_CANCELLATION * sizes] = 0.0
    return Matrix.from_entries((height, columns), places % height, places // height, sums)
