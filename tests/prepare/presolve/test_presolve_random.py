"""Random models that are full of the structures which presolve looks for, and of ties."""

import os
from collections import Counter

import numpy as np
import pytest
from presolve_oracle import any_basic_point, check_basic, check_optimal, form_of, optimum, reduced_by, violations

from formalsimplex.prepare.presolve.reduce import presolve
from formalsimplex.prepare.presolve.stuffing import stuff_singleton_columns

MODELS_PER_BATCH = int(os.environ.get("FSIMPLEX_PRESOLVE_MODELS", 120))


def bounds_around(values, rng, fixed_share):
    below, above = rng.choice([0, 0, 1, 3, np.inf, np.inf], (2, len(values)))
    is_open = rng.random(len(values)) > fixed_share
    return np.where(is_open, values - below, values), np.where(is_open, values + above, values)


def with_duplicates(table, rng):
    copies = table[rng.integers(len(table), size=rng.integers(3))]
    return np.vstack((table, copies * rng.choice([1, -1, 2, -0.3], (len(copies), 1))))


def structured_form(rng):
    """Built around a feasible point and feasible duals, one of which is sometimes spoilt."""
    shape = rng.integers(1, rng.choice([6, 14, 30]), 2)
    density = rng.uniform(1.5, 4) / shape.max()
    table = rng.choice([1, 1, -1, -1, 2, -3, 0.5, 0.7], shape) * (rng.random(shape) < density)
    table = with_duplicates(with_duplicates(table, rng).T, rng).T
    rows, columns = table.shape
    x = rng.choice([0, 0, 0, 1, 2, -1], columns)
    lower, upper = bounds_around(x, rng, 0.02)
    if rng.random() < 0.5:
        lower = np.minimum(x, 0)
    row_lower, row_upper = bounds_around(table @ x + (rng.random() < 0.1) * rng.integers(2, size=rows), rng, 0.3)

    def prices(low, high):
        return np.clip(rng.integers(-2, 3, len(low)), np.where(high < np.inf, -2, 0), np.where(low > -np.inf, 2, 0))

    cost = table.T @ prices(row_lower, row_upper) + prices(lower, upper)
    cost = np.round(cost, 9) + (rng.random() < 0.1) * rng.integers(2, size=columns)
    return form_of(cost, table, np.column_stack((row_lower, row_upper)), np.column_stack((lower, upper)))


@pytest.mark.parametrize("batch", range(4))
def test_every_basis_comes_back_as_a_basis_and_an_optimal_one_as_optimal(batch):
    seen = Counter()
    for seed in range(MODELS_PER_BATCH):
        rng = np.random.default_rng([batch, seed])
        form = structured_form(rng)
        presolved = presolve(form, lambda: False)
        if presolved is None:
            continue
        print("seed", seed)
        restored = check_basic(form, presolved.postsolve(any_basic_point(presolved.form, rng)))
        if optimum(form) is None:
            assert max(violations(form, restored)) > 1e-9
            seen["no optimum"] += 1
        else:
            check_optimal(form, presolved)
            seen["optimum", presolved.form.matrix.shape[0] > 0] += 1
    assert len(seen) == 3


def test_stuffing_keeps_the_optimum_of_random_knapsacks():
    rng, removed = np.random.default_rng(0), 0
    for _ in range(MODELS_PER_BATCH):
        table = np.kron(np.eye(2), np.ones(4)) * rng.choice([1, -1, 2, -0.5], 8)
        x = rng.integers(-1, 3, 8)
        rows, columns = np.column_stack(bounds_around(table @ x, rng, 0.3)), np.column_stack(bounds_around(x, rng, 0))
        form = form_of(
            rng.integers(-3, 4, 8), table, rows.clip(-99), columns.clip(-5 if rng.random() < 0.7 else -np.inf, 5)
        )
        reduced = reduced_by(stuff_singleton_columns, form)
        assert (optimum(form) is None) == (optimum(reduced) is None)
        removed += 8 - reduced.matrix.shape[1]
    assert removed > MODELS_PER_BATCH
