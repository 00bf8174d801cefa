"""Seeded families of models. Each is built from arrays, so a million columns take a fraction of a second."""

from __future__ import annotations

import numpy as np

from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model

POISSON_MEAN = 1  # The paper's mu.
LARGEST_KLEE_MINTY = 28  # 5 ** 29 is past the size at which a bound counts as infinite.
LARGEST_DEMAND = 100
LARGEST_UNIT_COST = 1000
SPARE_SUPPLY = 0.1  # The share by which the sources' stock exceeds the demand.


def paper(rows: int, columns: int, seed: int = 0) -> Model:
    """Nabli's family: minimise c'v with Av >= b and v >= 0; A standard normal, c Poisson(1), b Poisson(columns).

    As c >= 0 the slack basis is dual feasible. A draw may be infeasible: half of them are if rows = 2 * columns.
    """
    random = np.random.default_rng([rows, columns, seed])
    matrix = random.standard_normal((rows, columns))
    cost = random.poisson(POISSON_MEAN, columns)
    demand = random.poisson(POISSON_MEAN * columns, rows)
    return Model(cost, matrix, row_lower=demand, name=f"paper-{rows}x{columns}-{seed}")


def klee_minty(dimension: int) -> Model:
    """The squashed cube on which Dantzig's rule visits all 2 ** dimension vertices. Its optimum is 5 ** dimension.

    Maximise the sum of 2^(n-j) x_j, with x_i + (the sum over j < i of 2^(i-j+1) x_j) <= 5^i and x >= 0.
    """
    if dimension > LARGEST_KLEE_MINTY:
        raise ValueError(f"a Klee-Minty cube has at most {LARGEST_KLEE_MINTY} dimensions: its bounds grow as 5 ** n")
    index = np.arange(1, dimension + 1)
    matrix = np.tril(2.0 ** (index[:, None] - index + 1), -1) + np.eye(dimension)
    cost = 2.0 ** (dimension - index)
    return Model(cost, matrix, row_upper=5.0**index, sense="maximize", name=f"klee-minty-{dimension}")


def transport(sources: int, sinks: int, seed: int = 0) -> Model:
    """Ship from every source to every sink at least cost, with random whole costs, stocks and demands. Feasible."""
    random = np.random.default_rng([sources, sinks, seed])
    demand = random.integers(1, LARGEST_DEMAND, sinks, endpoint=True)
    share = random.uniform(1, 2, sources)
    stock = np.ceil(share / share.sum() * demand.sum() * (1 + SPARE_SUPPLY))
    routes = sources * sinks
    source, sink = np.divmod(np.arange(routes, dtype=np.int32), np.int32(sinks))
    start = np.arange(0, 2 * routes + 1, 2, dtype=np.int32)
    ends = np.column_stack([source, sources + sink]).ravel()
    sink_labels = [str(j + 1) for j in range(sinks)]
    return Model(
        random.integers(1, LARGEST_UNIT_COST, routes, endpoint=True),
        Matrix((sources + sinks, routes), start, ends, np.ones(2 * routes)),
        row_lower=np.r_[np.full(sources, -np.inf), demand],
        row_upper=np.r_[stock, np.full(sinks, np.inf)],
        name=f"transport-{sources}x{sinks}-{seed}",
        row_names=[*(f"supply_{i + 1}" for i in range(sources)), *(f"demand_{j}" for j in sink_labels)],
        column_names=(f"ship_{i}_{j}" for i in map(str, range(1, sources + 1)) for j in sink_labels),
    )
