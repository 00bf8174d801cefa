"""Seeded models for the tests of the tableaux and the loops."""

import numpy as np

import formalsimplex as fs


def sparse_table(rng, rows, columns, share):
    return np.round(rng.normal(size=(rows, columns)) * 4, 1) * (rng.random((rows, columns)) < share)


def bounds_around(rng, point):
    """Every kind of bound, often met exactly, and prices that are optimal for them."""
    kind = rng.integers(0, 6, len(point))
    lower = np.where(np.isin(kind, (0, 1, 3, 4)), point - rng.integers(0, 3, len(point)) * (kind != 4), -np.inf)
    upper = np.where(np.isin(kind, (2, 3, 4)), point + rng.integers(0, 3, len(point)) * (kind != 4), np.inf)
    size = rng.integers(0, 4, (2, len(point)))
    return lower, upper, size[0] * np.isfinite(lower) - size[1] * np.isfinite(upper)


def solvable_model(seed, rows, columns, share=0.4):
    """Built around a feasible point and a feasible dual point, so that it has an optimum."""
    rng = np.random.default_rng(seed)
    table, x = sparse_table(rng, rows, columns, share), rng.integers(-3, 4, columns)
    lower, upper, reduced_costs = bounds_around(rng, x)
    row_lower, row_upper, duals = bounds_around(rng, np.round(table @ x, 1))
    return fs.Model(np.round(duals @ table + reduced_costs, 1), table, row_lower, row_upper, lower, upper)


def true_tableau(table, tableau):
    """inverse(B) N by NumPy, for a tableau on the primal side."""
    whole = np.hstack((table, -np.eye(len(table))))
    return np.linalg.solve(whole[:, tableau.row_variables], whole[:, tableau.column_variables])
