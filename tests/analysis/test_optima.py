"""All optima, against those that trying every basis finds."""

from itertools import combinations

import numpy as np
import pytest
from model_files import parse

import formalsimplex as fs


def degenerate_model(seed, free=0.15):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(2, 5, 2)
    matrix, sides = rng.integers(-1, 3, (rows, columns)), rng.integers(0, 3, rows)
    lower = np.where(rng.random(columns) < free, -np.inf, 0)
    cost = matrix[0] * rng.integers(0, 2) + (rng.random(columns) < 0.2)
    upper = np.where(rng.random(columns) < 0.3, 1, np.inf)
    return fs.Model(
        cost, matrix, np.where(rng.random(rows) < 0.2, sides, -np.inf), sides, lower, upper, sense="maximize"
    )


def keys(vectors):
    return sorted(tuple(np.round(vector, 8) + 0.0) for vector in vectors)


def by_every_basis(model, optimum):
    """The optimal vertices and extreme rays. The model is written as `normals @ x <= sides`."""
    table, n = np.vstack((np.eye(model.columns), model.matrix.toarray())), model.columns
    sides = np.r_[model.upper, model.row_upper, -model.lower, -model.row_lower, -optimum]
    normals, sides = np.vstack((table, -table, -model.cost))[np.isfinite(sides)], sides[np.isfinite(sides)]
    points, rays = [], []
    for tight in map(list, combinations(range(len(sides)), n)):
        if abs(np.linalg.det(normals[tight])) > 1e-9:
            inverse = np.linalg.inv(normals[tight])
            points += [x for x in [inverse @ sides[tight]] if (normals @ x <= sides + 1e-9).all()]
            rays += [edge / abs(edge).max() for edge in -inverse.T if (normals @ edge <= 1e-9).all()]
    return sorted(set(keys(points))), sorted(set(keys(rays)))


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(("first", "free"), [(0, 0.15), (100, 0.15), (200, 0.7), (300, 0.7)])
def test_the_optima_are_those_of_every_basis(first, free, exact):
    several = 0
    for seed in range(first, first + 100):
        model = degenerate_model(seed, free)
        if (result := fs.solve(model, optima=100, exact=exact)).status != "optimal":
            assert result.optima is None
            continue
        optima, (points, rays) = result.optima, by_every_basis(model, result.objective)
        found = [keys(list(vector.values()) for vector in part) for part in (optima.points, optima.rays)]
        assert optima.complete
        assert optima.unique == (len(points) == 1 and not rays)
        assert found == [points, rays] or not points  # With a line there is no vertex.
        assert optima.points[0] == result.by_name() or keys([result.x])[0] not in points
        several += len(points) > 1
    assert several > 10


def test_a_price_of_zero_at_a_degenerate_vertex_is_no_second_optimum():
    optima = fs.solve(parse("max\n a\nst\n r: a <= 1\n s: a + b <= 1\nend\n"), optima=5).optima
    assert optima[:4] == (True, True, ({"a": 1, "b": 0},), ())


def test_a_short_list_says_that_it_is_not_complete():
    cube = fs.Model(np.zeros(12), np.ones((1, 12)), 0, 99, 0, 1)
    optima = fs.solve(cube, optima=7).optima
    assert (optima.unique, optima.complete, len({tuple(point.values()) for point in optima.points})) == (
        False,
        False,
        7,
    )


def test_a_limit_keeps_the_verdict():
    result = fs.solve(fs.Model(np.zeros(30), np.ones((1, 30)), 0, 9, 0, 1), optima=10**6, iteration_limit=50)
    assert (result.status, result.optima.complete) == ("optimal", False) and "unfinished" in result.warnings[0]


def test_an_edge_that_is_short_only_in_its_column_s_units_counts():
    assert fs.solve(fs.Model([1, 0], [[0, 1e11]], row_upper=1), optima=2).optima.unique is False
