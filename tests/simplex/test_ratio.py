"""The long-step ratio test on columns made by hand, and against a plain sorted walk."""

import numpy as np
import pytest

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.linalg.vector import vector_of
from formalsimplex.simplex.ratio import RatioTest
from formalsimplex.simplex.staircase import Axis, Staircases

INF = np.inf


def long_step(room, alpha, span=INF, slope=1.0, own=INF, textbook=False):
    """Nonbasic variables with these reduced costs and spans, whose prices rise at the rates `alpha`."""
    size = len(room)
    upper = np.zeros(size) + span
    stairs = Staircases(np.array(room, float), np.zeros(size), upper, np.full(size, AT_LOWER, np.int8), 0)
    rows = Axis(stairs, np.arange(size, dtype=np.int32), False)
    rows.load_intervals()
    test = RatioTest(rows, textbook)
    test.set_tolerances(1e-7, 1e-9)
    return test.long_step(vector_of(np.array(alpha, float)), -1, slope, own), test.leaving, test.passed


def test_the_least_ratio_leaves():
    assert long_step([4, 3, 9], [1, 2, 3]) == (1.5, 1, 0)


def test_rows_that_move_away_or_hardly_at_all_do_not_block():
    assert long_step([1, 0], [-1, 1e-12]) == (INF, -1, 0)


def test_the_entering_variable_may_reach_its_own_bound_first():
    assert long_step([4], [1], own=3.0) == (3.0, -1, 0)


def test_harris_prefers_a_large_pivot_to_a_slightly_nearer_small_one():
    assert long_step([0, 1e-8], [1e-4, 1])[1] == 1
    assert long_step([0, 1e-8], [1e-4, 1], textbook=True)[1] == 0


def test_breakpoints_are_passed_while_the_slope_lasts():
    assert long_step([1, 2, 3, 4], [1, 1, 1, 1], span=1.0, slope=2.5) == (3.0, 2, 2)


def test_a_tiny_last_pivot_gives_way_to_an_earlier_one():
    assert long_step([1, 2e-6], [1, 1e-6], span=np.array([1.0, INF]), slope=5.0) == (1.0, 0, 0)


def test_a_basic_variable_blocks_at_either_bound():
    stairs = Staircases(np.zeros(2), np.array([-2.0, -INF]), np.array([INF, 5.0]), np.full(2, BASIC, np.int8), 0)
    rows = Axis(stairs, np.arange(2, dtype=np.int32), True)
    rows.load_intervals()
    test, column = RatioTest(rows, False), vector_of(np.ones(2))
    test.set_tolerances(1e-7, 1e-9)
    assert [(test.long_step(column, way, 1.0, INF), test.leaving) for way in (1, -1)] == [(2.0, 0), (5.0, 1)]


@pytest.mark.parametrize("size", [30, 3000])
def test_a_long_walk_ends_where_a_sorted_one_does(size):
    for seed in range(20):
        rng = np.random.default_rng(seed)
        room, alpha, span = rng.uniform(1, 1e4, size), rng.uniform(1, 2, size), rng.uniform(1, 2, size)
        slope, order = rng.uniform(0.1, 0.9) * (alpha @ span), np.argsort(room / alpha)
        passed = int(np.searchsorted((alpha * span)[order].cumsum(), slope))
        assert long_step(room, alpha, span, slope)[1:] == (order[passed], passed)


def test_no_number_makes_it_leave_its_arrays():
    wild = np.array([np.nan, INF, -INF, 0.0, 1e-320, 1e308, 1.0, -1.0])
    for seed in range(200):
        room, alpha, span = np.random.default_rng(seed).choice(wild, (3, 600))
        _, leaving, passed = long_step(room, alpha, np.abs(span), slope=wild[seed % len(wild)])
        assert -1 <= leaving < 600 and 0 <= passed <= 600
