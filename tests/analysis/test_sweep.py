"""A sweep against cold solves, at and between its breakpoints."""

import os
from itertools import pairwise

import numpy as np
import pytest
from engine_models import solvable_model

import formalsimplex as fs
from formalsimplex.analysis.sweep import sweep
from formalsimplex.driver.parametric import ParametricModel
from formalsimplex.model.editing.what_if import with_changes

SEEDS = range(int(os.environ.get("FSIMPLEX_CAMPAIGN", "800")) // 20)


def cold(model, kind, name, value):
    return fs.solve(with_changes(model, *({name: value} if kind == each else {} for each in ("rhs", "cost"))))


def assert_agrees(model, kind, name, first, last):
    points, below, above, _ = curve = sweep(ParametricModel(model, kind, name), first, last)
    if not points:
        assert all(cold(model, kind, name, value).status != "optimal" for value in np.linspace(first, last, 7))
        return curve
    assert (points[0].value, points[-1].value) == (below.value if below else first, above.value if above else last)
    for point in points:
        assert cold(model, kind, name, point.value).objective == pytest.approx(point.objective, rel=1e-8, abs=1e-8)
    for one, other in pairwise(points):
        assert one.value < other.value and one.slope != other.slope
        for step in np.array([0.01, 0.5, 0.99]) * (other.value - one.value):
            expected = pytest.approx(one.objective + one.slope * step, rel=1e-7, abs=1e-7)
            assert cold(model, kind, name, one.value + step).objective == expected
    for end, way in ((below, -1), (above, 1)):
        assert (
            end is None or cold(model, kind, name, end.value + way * 1e-5 * (1 + abs(end.value))).status == end.status
        )
    return curve


@pytest.mark.parametrize("kind", ["rhs", "cost"])
def test_degenerate_models_with_every_kind_of_bound(kind):
    curves = []
    for seed in SEEDS:
        model = solvable_model(seed, 6 + seed % 20, 9 + seed % 17)
        model = model.replace(sense="maximize", cost=-model.cost, offset=2.0) if seed % 2 else model
        has_one_side = (np.isfinite(model.row_lower) != np.isfinite(model.row_upper)) | (
            model.row_lower == model.row_upper
        )
        names = np.array(model.row_names)[has_one_side] if kind == "rhs" else model.column_names
        curves += [assert_agrees(model, kind, str(name), -60.0, 60.0) for name in names[:2]]
    assert max(len(curve.points) for curve in curves) > 5
    assert any(curve.below for curve in curves) and any(curve.above for curve in curves)


def test_a_curve_worked_by_hand():
    """Two of x are worth 3 each, and after them any number of y are worth 1."""
    model = fs.Model([3, 1], [[1, 1]], row_upper=1, upper=[2, np.inf], sense="maximize")
    points, below, above, _ = assert_agrees(model, "rhs", "r1", -1.0, 5.0)
    assert [point[:3] for point in points] == [(0, 0, 3), (2, 6, 1), (5, 9, None)]
    assert (below, above) == ((0, "infeasible"), None)


def test_an_interval_of_one_value_and_a_model_with_no_optimum():
    model = fs.Model([1, 1], [[1, 1], [1, 0]], [2, -np.inf], [np.inf, -1])
    assert assert_agrees(model, "cost", "x1", 0.0, 3.0).above.status == "infeasible"
    assert [point[:3] for point in assert_agrees(model, "rhs", "r2", 4.0, 4.0).points] == [(4, 2, None)]


@pytest.mark.parametrize("name", ["afiro", "adlittle", "degen2"])
def test_netlib(collections, name):
    model = fs.read(collections / "netlib" / f"{name}.mps.gz")
    best = fs.solve(model)
    i, j = np.abs(best.duals * best.activities).argmax(), np.abs(model.cost * best.x).argmax()
    assert_agrees(model, "rhs", model.row_names[i], -2 * abs(best.activities[i]), 3 * abs(best.activities[i]))
    assert_agrees(model, "cost", model.column_names[j], -2 * abs(model.cost[j]), 2 * abs(model.cost[j]))


def test_a_slope_that_a_big_m_hides_from_the_walk_is_mended():
    rows = [[-10_000_000, 0, 2, 1, 15], [7, 0, -80_000_000, 0, 0], [7, -13, 0, -8, 7]]
    bounds = {"lower": [0, 0, 0, 0, -np.inf], "upper": [np.inf, np.inf, np.inf, 3, np.inf]}
    model = fs.Model([30_000_007, -52, 239_999_994, -40, -17], rows, [-np.inf, -np.inf, -24], [3, 0, np.inf], **bounds)
    points = assert_agrees(model, "rhs", "r2", -20.0, 20.0).points
    assert [point.slope for point in points[:-1]] == [pytest.approx(-3, rel=1e-6)] * (len(points) - 1)


@pytest.mark.parametrize("tilt", [1e-5, 1e-7, 1e-9])
def test_nearly_parallel_rows_lose_no_breakpoint(tilt):
    model = fs.Model([1, 1 + tilt / 2], [[1, 1], [1, 1 + tilt]], row_upper=[1000, 1000], sense="maximize")
    assert_agrees(model, "rhs", "r2", 0.0, 2000.0)


def test_a_walk_that_misses_every_breakpoint_is_mended(monkeypatch):
    model = solvable_model(3, 12, 16)
    expected = sweep(ParametricModel(model, "cost", "x1"), -60.0, 60.0).points
    monkeypatch.setattr("formalsimplex.analysis.sweep_turn.Turn.length", lambda _: np.inf)
    mended = assert_agrees(model, "cost", "x1", -60.0, 60.0).points
    assert len(expected) > 2 and [point.value for point in mended] == pytest.approx([point.value for point in expected])


def test_a_model_that_is_never_optimal_is_unbounded_only_where_it_is_feasible():
    model = fs.Model([0, 1], [[1, 0], [-1, 1]], 0, [0, np.inf], upper=[1, np.inf], sense="maximize")
    assert assert_agrees(model, "rhs", "r1", -1.0, 2.0) == ([], (0, "infeasible"), (1, "infeasible"), True)
