"""A Farkas vector with few entries.

Widen every row by t times its norm, and find the least t that makes the model feasible. The duals of that program are
the Farkas vector of least weighted 1-norm for its gap, and a small 1-norm tends to mean a small support.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from formalsimplex.base.basis_status import BASIC
from formalsimplex.model.basis import Basis, own_statuses
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model
from formalsimplex.model.result import Certificate, Result
from formalsimplex.proof.certificates import judged_on

EFFORT = 10  # It may take this many times the iterations of the first solve, counting that as at least one a row.


def with_sparse_proof(result: Result, solve: Callable[..., Result]) -> Result | None:
    """The same infeasible result with that vector and its basis, if they are found and proven."""
    model, n = result.model, result.model.columns
    least = solve(_widened(model), iteration_limit=EFFORT * max(result.iterations, model.rows))
    if least.duals is None or least.basis is None:
        return None
    multipliers = least.duals.reshape(2, -1).sum(axis=0)
    if not (judgement := judged_on(model, multipliers)).is_proven:
        return None
    statuses = own_statuses(least.basis)
    at_least, at_most = statuses[n + 1 :].reshape(2, -1)
    basis = Basis(model, np.concatenate((statuses[:n], np.where(at_least == BASIC, at_most, at_least))))
    return replace(result, certificate=Certificate("farkas", judgement.vector), basis=basis, proof="strict", exact=None)


def _widened(model: Model) -> Model:
    """Minimise t with `A x + t norms >= row_lower` and `A x - t norms <= row_upper`."""
    (m, n), _, rows, values = model.matrix
    columns, norms, absent = model.matrix.entry_columns(), np.bincount(rows, np.abs(values), m), np.full(m, np.inf)
    norms = np.where(norms > 0, norms, 1.0)
    matrix = Matrix.from_entries(
        (2 * m, n + 1),
        np.concatenate((rows, rows + m, np.arange(2 * m))),
        np.concatenate((columns, columns, np.full(2 * m, n))),
        np.concatenate((values, values, norms, -norms)),
    )
    row_bounds = np.append(model.row_lower, -absent), np.append(absent, model.row_upper)
    bounds = np.append(model.lower, 0.0), np.append(model.upper, np.inf)
    return Model(np.append(np.zeros(n), 1.0), matrix, *row_bounds, *bounds)
