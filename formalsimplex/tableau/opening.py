"""From a model's matrix and any choice of basic variables to a tableau that is ready for use."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.base.scans import basic_first
from formalsimplex.linalg.columns import AllColumns
from formalsimplex.linalg.lu.factors import Elimination
from formalsimplex.model.matrix import Matrix
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tableau.network.arcs import Arcs
from formalsimplex.tableau.revised import RevisedTableau


def tableau_of(matrix: Matrix, header: Ints, *, dense: bool = False, network: bool = False) -> WorkingTableau:
    """The tableau whose rows, then columns, belong to the variables in `header`. Call `factorise` before using it.

    With `network`, it is a spanning tree if the matrix is that of a network.
    """
    row_variables, column_variables = header[: matrix.shape[0]].copy(), header[matrix.shape[0] :].copy()
    if dense:
        from formalsimplex.tableau.dense import DenseTableau

        return DenseTableau(AllColumns(matrix), row_variables, column_variables)
    if network and (arcs := Arcs(matrix)).find():
        from formalsimplex.tableau.network.tableau import NetworkTableau

        return NetworkTableau(arcs, row_variables, column_variables)
    return RevisedTableau(AllColumns(matrix), row_variables, column_variables)


def header_of(matrix: Matrix, statuses: Flags) -> Ints:
    """Basic variables first. With too many or too few, keep an independent set and complete it with logicals."""
    (rows, columns), (header, basic) = matrix.shape, basic_first(statuses)
    if basic == rows:
        return header
    offered, elimination = header[:basic], Elimination(rows, basic)
    elimination.run(AllColumns(matrix), offered)
    repaired = np.full(rows + columns, AT_LOWER, np.int8)
    repaired[columns:][np.less(elimination.pivots.step_of_row, 0)] = BASIC
    repaired[offered[np.greater_equal(elimination.pivots.step_of_column, 0)]] = BASIC
    return basic_first(repaired)[0]
