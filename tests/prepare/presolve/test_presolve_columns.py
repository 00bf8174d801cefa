"""Each reduction of columns, alone."""

from math import inf

import numpy as np
import pytest
from presolve_oracle import FREE, NEGATIVE, POSITIVE, bounds, form_of, reduced_by

from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.prepare.presolve.dominated_columns import reduce_by_dual_bounds, reduce_by_dual_signs
from formalsimplex.prepare.presolve.duplicates import reduce_duplicate_columns
from formalsimplex.prepare.presolve.free_columns import reduce_free_column
from formalsimplex.prepare.presolve.removal import fix_column
from formalsimplex.prepare.presolve.singleton_columns import reduce_slack
from formalsimplex.prepare.presolve.stuffing import stuff_singleton_columns

either_way = pytest.mark.parametrize("sign", [1, -1])


def test_a_fixed_column_moves_to_the_bounds_and_the_offset():
    reduced = reduced_by(fix_column, form_of([5, 1], [[3, 1]], [(7, inf)], [(2, 2), POSITIVE]), 0, AT_LOWER)
    assert (bounds(reduced), reduced.offset) == ([POSITIVE, (1, inf)], 10)


@pytest.mark.parametrize(
    ("cost", "column", "columns_left", "offset"),
    [(2, (1, 3), 1, 2), (-2, (1, 3), 1, -6), (0, FREE, 1, 0), (0, (-inf, 4), 1, 0), (-1, POSITIVE, 2, 0)],
)
def test_an_empty_column_goes_unless_it_is_unbounded(cost, column, columns_left, offset):
    reduced = reduced_by(reduce_by_dual_signs, form_of([cost, 1], [[0, 1]], [(1, 2)], [column, POSITIVE]), 0)
    assert (reduced.matrix.shape[1], reduced.offset) == (columns_left, offset)


@pytest.mark.parametrize(("cost", "columns_left"), [(1, 1), (0, 1), (-1, 2)])
def test_a_column_that_no_row_wants_is_fixed(cost, columns_left):
    form = form_of([cost, -1], [[1, 1], [-1, 1]], [(-inf, 4), (1, inf)], [(1, 9), POSITIVE])
    assert reduced_by(reduce_by_dual_signs, form, 0).matrix.shape == (2, columns_left)


@pytest.mark.parametrize("column", [POSITIVE, (50, inf), FREE])
def test_a_column_that_meets_its_rows_for_nothing_takes_them_along(column):
    form = form_of([0, -1], [[2, -1], [-1, 3], [0, 1]], [(1, inf), (-inf, 2), (0, 4)], [column, POSITIVE])
    assert reduced_by(reduce_by_dual_signs, form, 0).matrix.shape == (1, 1)


@either_way
@pytest.mark.parametrize(
    ("switch", "flow", "row"),
    [((0, 1), POSITIVE, (0, 0)), ((0.5, 1), POSITIVE, POSITIVE), ((0, 1), (-1, inf), POSITIVE)],
)
def test_the_one_row_that_stops_a_column_becomes_an_equation(switch, flow, row, sign):
    table = [[5 * sign, -sign], [1, 1]]
    form = form_of([2, -1], table, [POSITIVE if sign > 0 else NEGATIVE, (-inf, 4)], [switch, flow])
    assert bounds(reduced_by(reduce_by_dual_signs, form, 0))[2] == tuple(sorted(sign * np.array(row)))


def test_a_column_that_two_rows_stop_makes_no_equation():
    form = form_of([2, -1, -1], [[5, -1, 0], [5, 0, -1]], [POSITIVE] * 2, [(0, 1), POSITIVE, POSITIVE])
    assert bounds(reduced_by(reduce_by_dual_signs, form, 0)) == bounds(form)


def test_a_bound_that_the_stopping_row_implies_bears_no_reduced_cost():
    form = form_of([2, 1], [[5, -1], [1, 1]], [POSITIVE, (-inf, 4)], [(0, 1), POSITIVE])
    assert bounds(reduced_by(reduce_by_dual_signs, form, 0))[0] == (-inf, 1)


def test_a_singleton_that_its_long_row_stops_becomes_the_slack():
    form = form_of([80] + [-2] * 40, [[-20] + [1] * 40], [NEGATIVE], [(0, 1)] * 41)
    reduced = reduced_by(reduce_by_dual_signs, form, 0)
    assert (reduced.cost.tolist(), bounds(reduced)[-1]) == ([2] * 40 + [0], (-inf, 20))


@either_way
@pytest.mark.parametrize(
    ("costs", "row", "left"),
    [
        ([4, 1, 3, 2, 5], (2.5, inf), [3]),
        ([4, 1, 3, 2, 5], (2, inf), [3, 2]),
        ([-4, -1, -3, -2, -5], (1, 3.5), [-2]),
        ([4, -1, 3, -2, 5], (0.5, 3.5), []),
        ([4, -1, 3, -2, 5], (0.5, 0.5), [-2]),
        ([4, 1, 3, 2, 5], (9, inf), []),
    ],
)
def test_stuffing_leaves_only_the_columns_at_the_margin(costs, row, left, sign):
    form = form_of(costs, [[sign] * 5], [sorted(sign * np.array(row))], [(0, 1)] * 5)
    assert reduced_by(stuff_singleton_columns, form).cost[:-1].tolist() == left


def test_stuffing_stops_at_a_column_that_does_not_fit_though_a_dearer_one_would():
    form = form_of([1, 2, 3, 9], [[1, 1, 1, 1]], [(3, 3)], [(0, 1), (0, 5), (0, 1), POSITIVE])
    assert bounds(reduced_by(stuff_singleton_columns, form)) == [(0, 5), (2, 2)]


def test_a_row_with_a_longer_column_is_not_stuffed():
    form = form_of([1, 2, 3], [[1, 1, 1], [0, 0, 1]], [(2.5, inf), (0, 1)], [(0, 1)] * 3)
    assert reduced_by(stuff_singleton_columns, form).matrix.shape == (2, 3)


@pytest.mark.parametrize(("cost", "columns_left"), [(6, 2), (5, 2), (4, 3)])
def test_a_column_that_is_no_cheaper_than_singletons_is_fixed(cost, columns_left):
    form = form_of([2, 3, cost], [[1, 0, 1], [0, 1, 1]], [(1, inf), (2, inf)], [POSITIVE, POSITIVE, (0, 9)])
    assert reduced_by(reduce_by_dual_bounds, form).matrix.shape == (2, columns_left)


def test_a_row_whose_dual_cannot_be_zero_becomes_an_equation():
    form = form_of([-1, -3], [[1, 2]], [(-inf, 4)], [POSITIVE, (0, 1)])
    assert bounds(reduced_by(reduce_by_dual_bounds, form))[-1] == (4, 4)


@either_way
@pytest.mark.parametrize(("row", "widened"), [((4, 4), (-2, 2)), ((4, 5), (-2, 3))])
def test_a_singleton_without_cost_widens_its_row(row, widened, sign):
    form = form_of([0, sign, 0], [[2, 1, 1]], [row], [(1, 3), (-9, 9), (0, 1)])
    assert bounds(reduced_by(reduce_slack, form, 0))[2:] == [widened]


@pytest.mark.parametrize(("row", "costs"), [((4, 4), [-2, 5, 0]), ((4, 5), [6, 1, 2, 0])])
def test_only_an_equation_takes_a_singleton_with_a_cost(row, costs):
    form = form_of([6, 1, 2], [[2, 1, -1]], [row], [(1, 3), (0, 9), (0, 1)])
    assert reduced_by(reduce_slack, form, 0).cost.tolist() == costs


def test_a_singleton_keeps_its_cost_where_that_keeps_the_start_dual_feasible():
    form = form_of([6, 1, 2], [[2, 1, -1]], [(4, 4)], [(1, 3), POSITIVE, (0, 1)])
    assert reduced_by(reduce_slack, form, 0).matrix.shape == (1, 3)


@pytest.mark.parametrize(("column", "shape"), [(FREE, (0, 2)), (POSITIVE, (0, 2)), ((3, inf), (1, 3))])
def test_a_singleton_goes_with_its_equation_if_its_bounds_are_implied(column, shape):
    form = form_of([1, 1, -4], [[2, -1, -1]], [(4, 4)], [column, (0, 5), (0, 5)])
    assert reduced_by(reduce_free_column, form, 0).matrix.shape == shape


@either_way
@pytest.mark.parametrize(("row", "shape"), [((4, 4), (2, 2)), ((4, 6), (2, 3))])
def test_a_free_column_is_pivoted_in(row, shape, sign):
    table = [[-2, 1, 0], [1, 1, 1], [3, 1, -1]]
    form = form_of([sign, 1, 1], table, [row, (-5, 9), (-9, 9)], [FREE, (0, 5), (0, 5)])
    assert reduced_by(reduce_free_column, form, 0).matrix.shape == shape


def test_a_small_entry_is_no_pivot():
    form = form_of([1, 1, 1], [[1e-5, 1, 0], [1, 2, 3]], [(1, 1), (2, 2)], [FREE, (0, 5), (0, 5)])
    assert np.abs(reduced_by(reduce_free_column, form, 0).matrix.value).max() < 1


def test_a_substitution_that_would_fill_the_matrix_is_not_made():
    table = np.column_stack((np.ones(8), np.kron(np.eye(8), np.ones(6))))
    form = form_of(np.ones(49), table, [(1, 1)] * 8, [FREE] + [POSITIVE] * 48)
    assert reduced_by(reduce_free_column, form, 0).matrix.shape == (8, 49)


@pytest.mark.parametrize(("column", "rows_left"), [(FREE, 2), ((-99, 99), 3)])
def test_a_boxed_column_takes_the_place_of_an_inequality_only_without_fill(column, rows_left):
    table = np.column_stack((np.ones(3), np.kron(np.eye(3), np.ones(3))))
    form = form_of(np.ones(10), table, [(1, 2)] * 3, [column] + [(0, 1)] * 9)
    assert reduced_by(reduce_free_column, form, 0).matrix.shape == (rows_left, 10)


def test_a_huge_bound_does_not_hide_the_other_terms():
    form = form_of([1, 0, 0], [[1, 1, 1]], [(0, 0)], [(0, 1e17), (-1, 1), (-1, 1)])
    assert reduced_by(reduce_free_column, form, 0).matrix.shape == (1, 3)


def pair(costs, first, second):
    """Two columns, the second -2 times the first, beside one that keeps the rows apart."""
    return form_of([*costs, 0], [[1, -2, 1], [3, -6, 0]], [(-1, 2), (-20, 3)], [first, second, (0, 1)])


@either_way
@pytest.mark.parametrize(
    ("first", "second", "merged"),
    [((0, 1), (0, 2), (-4, 1)), (POSITIVE, POSITIVE, FREE), (POSITIVE, NEGATIVE, POSITIVE)],
)
def test_duplicate_columns_merge(first, second, merged, sign):
    assert bounds(reduced_by(reduce_duplicate_columns, pair([sign, -2 * sign], first, second)))[:2] == [merged, (0, 1)]


def test_columns_that_could_not_rest_at_a_sum_of_zero_do_not_merge_into_a_free_one():
    assert reduced_by(reduce_duplicate_columns, pair([1, -2], (1, inf), POSITIVE)).matrix.shape == (2, 3)


@pytest.mark.parametrize(("first", "columns_left"), [((-inf, 1), 2), ((-2, 1), 2), ((-1, 1), 3)])
def test_the_dearer_duplicate_is_fixed_if_the_other_can_replace_it(first, columns_left):
    assert reduced_by(reduce_duplicate_columns, pair([1, -1], first, (0, 1))).matrix.shape == (2, columns_left)
