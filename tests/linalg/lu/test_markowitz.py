"""Gaussian elimination by itself: its factors, its fill, its threshold and its rank."""

import numpy as np
import pytest
from engine_models import sparse_table

from formalsimplex.linalg.columns import AllColumns
from formalsimplex.linalg.lu.factors import Elimination
from formalsimplex.model.matrix import Matrix


def eliminated(table, threshold=None):
    elimination = Elimination(*table.shape)
    elimination.markowitz.threshold = threshold or elimination.markowitz.threshold
    elimination.run(AllColumns(Matrix.from_array(table)), np.arange(table.shape[1], dtype=np.int32))
    return elimination.pivots


def triangles(pivots):
    """L and U, in the order of the steps."""
    lower, upper = np.eye(pivots.count), np.diag(np.asarray(pivots.value))
    for triangle, entries in ((lower, pivots.lower), (upper, pivots.upper)):
        rows, columns, values = (
            np.asarray(part)[: entries.count] for part in (entries.row, entries.column, entries.value)
        )
        triangle[np.asarray(pivots.step_of_row)[rows], np.asarray(pivots.step_of_column)[columns]] = values
    return lower, upper


@pytest.mark.parametrize(("size", "share"), [(5, 0.6), (60, 0.05), (40, 0.9)], ids=["small", "sparse", "dense"])
def test_the_factors_multiply_to_the_permuted_matrix(size, share):
    for seed in range(10):
        table = sparse_table(np.random.default_rng(seed), size, size, share) + np.eye(size) * np.pi
        pivots = eliminated(table)
        lower, upper = triangles(pivots)
        assert not np.triu(lower, 1).any() and not np.tril(upper, -1).any()
        permuted = table[np.argsort(pivots.step_of_row)][:, np.argsort(pivots.step_of_column)]
        np.testing.assert_allclose(lower @ upper, permuted, atol=1e-9)


def test_an_arrow_does_not_fill():
    table = 4 * np.eye(30)
    table[0, :] = table[:, 0] = 1
    pivots = eliminated(table)
    assert pivots.lower.count + pivots.upper.count == 2 * 29


@pytest.mark.parametrize("threshold", [0.1, 0.5])
def test_the_threshold_bounds_the_multipliers(threshold):
    rng = np.random.default_rng(0)
    table = sum(np.roll(np.diag(10 ** rng.uniform(-2, 2, 50)), shift, 0) for shift in (0, 1, 7))
    assert np.abs(triangles(eliminated(table, threshold))[0]).max() <= 1 / threshold


def test_it_stops_at_the_rank():
    rng = np.random.default_rng(0)
    assert eliminated(rng.integers(-3, 4, (9, 4)) @ rng.integers(-3, 4, (4, 7)) * 1.0).count == 4
