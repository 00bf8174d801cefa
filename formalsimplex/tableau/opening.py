"""From a model's matrix and any choice of basic variables to a tableau that is ready for use."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.matrix import Matrix
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tableau.columns import AllColumns
from formalsimplex.tableau.lu.factors import Elimination
from formalsimplex.tableau.revised import RevisedTableau


def tableau_of(matrix: Matrix, layout: Ints, *, dense: bool = False) -> WorkingTableau:
    """The tableau whose rows, then columns, belong to the variables in `layout`. Call `factorise` before using it."""
    row_variables, column_variables = layout[: matrix.shape[0]].copy(), layout[matrix.shape[0] :].copy()
    if dense:
        from formalsimplex.tableau.dense import DenseTableau

        return DenseTableau(AllColumns(matrix), row_variables, column_variables)
    return RevisedTableau(AllColumns(matrix), row_variables, column_variables)


def layout_of(matrix: Matrix, statuses: Flags) -> Ints:
    """Basic variables first. With too many or too few, keep an independent set and complete it with logicals."""
    (rows, columns), is_basic = matrix.shape, statuses & 1 == 0
    if np.count_nonzero(is_basic) != rows:
        offered = np.flatnonzero(is_basic).astype(np.int32)
        elimination = Elimination(rows, len(offered))
        elimination.run(AllColumns(matrix), offered)
        is_basic = np.zeros(rows + columns, bool)
        is_basic[columns:] = np.less(elimination.pivots.step_of_row, 0)
        is_basic[offered[np.greater_equal(elimination.pivots.step_of_column, 0)]] = True
    return np.concatenate((is_basic.nonzero()[0], (~is_basic).nonzero()[0]), dtype=np.int32, casting="same_kind")
