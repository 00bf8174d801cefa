"""From a model's matrix and any choice of basic variables to a tableau that is ready for use."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.scans import basic_first
from formalsimplex.base.tolerances import SINGULAR
from formalsimplex.linalg.columns import AllColumns
from formalsimplex.linalg.lu.factors import Elimination
from formalsimplex.model.matrix import Matrix
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tableau.dense import DenseTableau
from formalsimplex.tableau.network.arcs import Arcs
from formalsimplex.tableau.revised import RevisedTableau

if TYPE_CHECKING:
    from formalsimplex.tableau.network import tableau as network_tableau
else:
    network_tableau = lazy_module("formalsimplex.tableau.network.tableau")


def tableau_of(matrix: Matrix, header: Ints, *, dense: bool = False, network: bool = False) -> WorkingTableau:
    """The tableau whose rows, then columns, belong to the variables in `header`. Call `factorise` before using it.

    With `network`, it is a spanning tree if the matrix is that of a network.
    """
    row_variables, column_variables = header[: matrix.shape[0]].copy(), header[matrix.shape[0] :].copy()
    if dense:
        return DenseTableau(AllColumns(matrix), row_variables, column_variables)
    if network and (arcs := Arcs(matrix)).find():
        return network_tableau.NetworkTableau(arcs, row_variables, column_variables)
    return RevisedTableau(AllColumns(matrix), row_variables, column_variables)


def header_of(matrix: Matrix, statuses: Flags) -> Ints:
    """The variables in order, the basic ones first.

    With too many or too few basic ones, an independent set of them is kept and completed with logicals.
    """
    header, basic = basic_first(statuses)
    if basic == matrix.shape[0]:
        return header
    is_basic = independent_among(matrix, header[:basic], SINGULAR)
    return basic_first(np.where(is_basic, BASIC, AT_LOWER).astype(np.int8))[0]


def independent_among(matrix: Matrix, offered: Ints, min_pivot: float) -> NDArray[np.bool_]:
    """Mark a basis: as many of `offered` as have pivots above `min_pivot`, and logicals for the other rows."""
    rows, columns = matrix.shape
    elimination = Elimination(rows, len(offered))
    elimination.pivots.min_pivot = min_pivot
    elimination.run(AllColumns(matrix), offered)
    is_basic = np.concatenate((np.zeros(columns, bool), np.less(elimination.pivots.step_of_row, 0)))
    is_basic[offered[np.greater_equal(elimination.pivots.step_of_column, 0)]] = True
    return is_basic
