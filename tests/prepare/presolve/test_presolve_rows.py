"""Each reduction of rows, alone. Lines are numbered like variables, so the first row follows the last column."""

from math import inf

import pytest
from presolve_oracle import FREE, POSITIVE, bounds, form_of, reduced_by

from formalsimplex.prepare.presolve.doubleton_equations import reduce_doubleton_equation
from formalsimplex.prepare.presolve.duplicates import reduce_duplicate_rows
from formalsimplex.prepare.presolve.forcing_rows import drop_implied_rows, reduce_by_activity
from formalsimplex.prepare.presolve.singleton_rows import reduce_singleton_row

either_way = pytest.mark.parametrize("sign", [1, -1])


@pytest.mark.parametrize(("row", "rows_left"), [((-1, 1), 1), ((0, 0), 1), ((1, 2), 2), ((-inf, -1), 2)])
def test_an_empty_row_goes_unless_it_is_infeasible(row, rows_left):
    form = form_of([1], [[0], [1]], [row, (1, 2)], [POSITIVE])
    assert reduced_by(reduce_by_activity, form, 1).matrix.shape == (rows_left, 1)


@pytest.mark.parametrize(("row", "rows_left"), [((-4, 3), 0), ((-4, 2), 1), ((-3, 3), 1)])
def test_a_row_goes_if_its_columns_cannot_break_it(row, rows_left):
    form = form_of([-1, 1], [[1, -2]], [row], [(0, 3), (0, 2)])
    assert reduced_by(reduce_by_activity, form, 2).matrix.shape == (rows_left, 2)


@either_way
@pytest.mark.parametrize("row", [(-inf, -4), (3, inf), (3, 3)])
def test_a_forcing_row_fixes_its_columns(row, sign):
    form = form_of([-sign, 3 * sign, 1], [[1, -2, 0], [1, 1, 1]], [row, (5, inf)], [(0, 3), (0, 2), POSITIVE])
    assert reduced_by(reduce_by_activity, form, 3).matrix.shape == (1, 1)


def test_a_row_beyond_reach_is_not_forcing():
    form = form_of([1, 1], [[1, -2]], [(3.001, inf)], [(0, 3), (0, 2)])
    assert reduced_by(reduce_by_activity, form, 2).matrix.shape == (1, 2)


def test_a_row_goes_if_the_bounds_that_others_imply_keep_it_slack():
    form = form_of([-1, -2], [[1, 1], [2, 1]], [(-inf, 1), (-inf, 4)], [POSITIVE] * 2)
    assert reduced_by(drop_implied_rows, form).matrix.toarray().tolist() == [[1, 1]]


def test_rows_do_not_prove_each_other_away():
    form = form_of([-1], [[1], [1]], [(-inf, 1)] * 2, [POSITIVE])
    assert reduced_by(drop_implied_rows, form).matrix.shape == (2, 1)


@either_way
@pytest.mark.parametrize(("row", "column"), [((-6, -2), (1, 3)), ((-20, -10), (5, 5)), ((-20, 4), (0, 5))])
def test_a_singleton_row_becomes_a_bound(row, column, sign):
    form = form_of([sign], [[-2]], [row], [(0, 5)])
    assert bounds(reduced_by(reduce_singleton_row, form, 1)) == [column]


def test_a_singleton_row_that_contradicts_its_column_stays():
    form = form_of([1], [[2]], [(11, inf)], [(0, 5)])
    assert bounds(reduced_by(reduce_singleton_row, form, 1)) == bounds(form)


@either_way
def test_duplicate_rows_become_one(sign):
    table = [[1, 2], [-0.3, -0.6], [1, 2.000001]]
    form = form_of([sign, 3 * sign], table, [(1, 10), (-1.5, 0), FREE], [POSITIVE] * 2)
    assert bounds(reduced_by(reduce_duplicate_rows, form))[2:] == [(1, 5), FREE]


def test_duplicate_rows_that_contradict_each_other_stay():
    form = form_of([1, 1], [[1, 2], [2, 4]], [(3, 4), (0, 5)], [(0, 1)] * 2)
    assert reduced_by(reduce_duplicate_rows, form).matrix.shape[0] == 2


@either_way
def test_a_doubleton_equation_takes_a_column_with_it(sign):
    form = form_of([sign, 0, 0], [[2, -1, 0], [1, 1, 1]], [(1, 1), (0, 20)], [(1, 2), (0, 9), (0, 1)])
    reduced = reduced_by(reduce_doubleton_equation, form, 3)
    assert reduced.matrix.toarray().tolist() == [[1.5, 1]]
    assert bounds(reduced)[0] == (1, 3)


def test_entries_that_cancel_leave_no_round_off():
    form = form_of([1, 1, 1], [[0.1, 0.3, 0], [0.7, 2.1, 1]], [(1, 1), (0, 20)], [POSITIVE] * 3)
    assert reduced_by(reduce_doubleton_equation, form, 3).matrix.value.tolist() == [1]


def test_a_doubleton_equation_between_far_scales_stays():
    form = form_of([1, 1], [[1, 1e-8]], [(1, 1)], [(0, 1)] * 2)
    assert reduced_by(reduce_doubleton_equation, form, 2).matrix.shape == (1, 2)
