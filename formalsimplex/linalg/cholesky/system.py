"""Solve `[-H A'; A E] [x; y] = [f; g]` for positive diagonals H and E, which change from one solve to the next."""

from __future__ import annotations

from collections.abc import Callable

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.linalg.cholesky.analysis import Analysis
from formalsimplex.linalg.cholesky.schedule import ThreadPool, tasks_of
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import spare_reals
    from formalsimplex.linalg.cholesky.factors import Factors
    from formalsimplex.linalg.cholesky.schur_complement import SchurComplement
    from formalsimplex.linalg.cholesky.supernodes import Supernodes


class QuasiDefiniteSystem:
    """The factorised system. `row_place` and `dense_place` say where the rows and dense columns of M stand in L.

    M is the analysis's matrix. With M = A' the system is that of M for `-y` and x, with H and E exchanged and the
    right-hand side `[g; -f]`.
    """

    def __init__(self, analysis: Analysis, threads: int) -> None:
        shape, rows = analysis.shape, analysis.shape.matrix.shape[0]
        supernodes = Supernodes(analysis.graph, analysis.order, analysis.first).relaxed()
        supernodes.list_rows()
        place = np.asarray(supernodes.position)
        self.is_transposed = shape.is_transposed
        self.dense = np.flatnonzero(shape.is_dense_column).astype(np.int32)
        self.row_place, self.dense_place = place[:rows], place[rows:]
        by_rows = _eliminated_by_rows(analysis, np.asarray(supernodes.order))
        self.schur = SchurComplement(by_rows, _direct(analysis, place))
        sign = np.where(np.less(supernodes.order, rows), 1.0, -1.0)
        self.factors = Factors(self.schur, supernodes, sign, *tasks_of(supernodes))
        self.pool = ThreadPool(self.factors, len(place), threads, analysis.factorisation_work())
        self.permuted = spare_reals(len(place))

    def factorise(self, h: Reals, e: Reals, poll: Callable[[], None]) -> None:
        if self.is_transposed:
            h, e = e, h
        for j in range(len(h)):
            self.schur.weight[j] = 1.0 / h[j]
        for i in range(len(e)):
            self.schur.diagonal[self.row_place[i]] = e[i]
        for k in range(len(self.dense)):
            self.schur.diagonal[self.dense_place[k]], self.schur.weight[self.dense[k]] = -h[self.dense[k]], 0.0
        self.pool.factorise(poll)

    def solve(self, f: Reals, g: Reals, x: Reals, y: Reals) -> None:
        """It lets go of the GIL, since another run of the portfolio may be waiting for that."""
        with cython.nogil:
            if self.is_transposed:
                self.solve_own(g, f, -1.0, y, x)
                for i in range(len(y)):
                    y[i] = -y[i]
            else:
                self.solve_own(f, g, 1.0, x, y)

    def solve_own(self, f: Reals, g: Reals, sign_of_g: float, x: Reals, y: Reals) -> None:
        for i in range(len(g)):
            self.permuted[self.row_place[i]] = sign_of_g * g[i]
        for k in range(len(self.dense)):
            self.permuted[self.dense_place[k]] = f[self.dense[k]]
        self.schur.condense(f, self.permuted)
        self.factors.solve(self.permuted)
        self.schur.expand(self.permuted, f, x)
        for i in range(len(g)):
            y[i] = self.permuted[self.row_place[i]]
        for k in range(len(self.dense)):
            x[self.dense[k]] = self.permuted[self.dense_place[k]]


def _eliminated_by_rows(analysis: Analysis, order: np.typing.NDArray[np.int32]) -> Matrix:
    """Return F', with a column for each of the factor's. Those of the dense columns are empty."""
    by_rows, is_dense_column = analysis.shape.transposed, analysis.shape.is_dense_column.view(np.bool_)
    stays, dense = ~is_dense_column[by_rows.row], len(order) - by_rows.shape[1]
    start = np.concatenate(([0], stays.cumsum()))[np.pad(by_rows.start, (0, dense), "edge")].astype(np.int32)
    padded = Matrix((len(is_dense_column), len(order)), start, by_rows.row[stays], by_rows.value[stays])
    return padded.with_columns(order.astype(np.intp))


def _direct(analysis: Analysis, place: np.typing.NDArray[np.int32]) -> Matrix:
    """Return the entries of the dense columns, in the lower triangle."""
    links = analysis.shape.matrix.with_columns(np.flatnonzero(analysis.shape.is_dense_column))
    ends = place[links.row], place[links.shape[0] + links.entry_columns()]
    return Matrix.from_entries((len(place), len(place)), np.maximum(*ends), np.minimum(*ends), links.value)
