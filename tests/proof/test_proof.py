import numpy as np
import pytest

from formalsimplex import Model
from formalsimplex.proof.tolerance import check_farkas, check_optimum, check_ray

INF = np.inf
PAPER = Model([5, 4, 4], [[1, 2, 1], [3, 1, 2]], [4, 7])
CLASH = Model([0, 0], [[1, 1], [1, 1]], [3, -INF], [INF, 2], lower=-INF)
OPEN = Model([-1, 0], [[1, -1]], row_upper=1)


def vectors(*lists):
    return [np.array(values, float) for values in lists]


@pytest.mark.parametrize("sign", [1, -1])
def test_an_optimum_is_proven_in_the_users_signs(sign):
    model = PAPER.replace(cost=sign * PAPER.cost, sense="minimize" if sign > 0 else "maximize", offset=1)
    proof = check_optimum(model, *vectors([2, 1, 0], [1.4 * sign, 1.2 * sign]))
    assert proof.fault is None
    assert proof.objective == 14 * sign + 1
    assert proof.activities.tolist() == [4, 7]
    assert proof.reduced_costs == pytest.approx([0, 0, 0.2 * sign])
    assert max(proof.residuals) < 1e-14


@pytest.mark.parametrize(
    ("x", "duals", "words"),
    [
        ([2, 0.99999, 0], [1.4, 1.2], "row 'r1' is at 3.99998"),
        ([3, 2, -1e-6], [1.4, 1.2], "column 'x3'"),
        ([2, 1, 0], [1.4, 1.2001], "column 'x1' has the price"),
        ([2, 1, 0], [-1.4, 1.2], "row 'r1' has the price"),
        ([2, 1, 1], [1.4, 1.2], "gap of 4: row 'r2'"),
        ([2, np.nan, 0], [1.4, 1.2], "not a finite"),
        ([2, 1, 0], [INF, 1.2], "not a finite"),
        ([1e308, 1e308, 0], [1.4, 1.2], "not a finite"),
        ([2, 1, 0], [1e308, 1e308], "not a finite"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_false_optimum_names_its_worst_row_or_column(x, duals, words):
    assert words in check_optimum(PAPER, *vectors(x, duals)).fault


@pytest.mark.parametrize(
    ("model", "x", "duals"),
    [
        (Model([1], [[1e-9]], 1e-9), [0], [0]),  # A row of tiny units is broken.
        (Model([1], [[1e9]], -10), [-1e-8], [0]),  # So is the bound of a column of tiny units.
        (Model([-1e-12], [[1]], row_upper=5), [0], [0]),  # Every cost is tiny.
        (Model([-1], [[1e10]], 0, upper=1), [0], [-1e-10]),  # The dual is tiny, but not its effect.
        (Model([1], [[1]], 0, offset=1e12), [1], [1]),  # A constant hides the gap.
    ],
)
def test_units_do_not_hide_a_false_optimum(model, x, duals):
    assert check_optimum(model, *vectors(x, duals)).fault


def test_a_far_bound_does_not_magnify_round_off():
    model = PAPER.replace(upper=1e15)
    assert check_optimum(model, *vectors([2, 1, 0], [1.4 + 1e-14, 1.2])).fault is None


def test_the_objective_keeps_its_digits_at_a_far_vertex():
    model = Model([1, -1], [[1, -1]], 0.3, upper=1e15)
    proof = check_optimum(model, *vectors([1e15, 1e15 - 0.3], [1]))
    assert (proof.fault, proof.objective) == (None, 0.3)


def test_a_tiny_price_counts_on_the_far_bound_where_its_variable_stands():
    model = Model([1, 1], [[1e10, 0]], 1e10)
    assert check_optimum(model, *vectors([1, 0], [1e-10])).fault is None


def test_an_ignored_price_still_counts_at_its_value():
    model = Model([1, -1], [[1, -1]], 0, lower=-INF)
    assert "gap" in check_optimum(model, *vectors([1e6, 1e6], [1 + 1e-10])).fault


def test_models_without_rows_or_columns():
    assert check_optimum(Model([1], np.zeros((0, 1))), *vectors([0], [])).fault is None
    assert check_optimum(Model([], np.zeros((1, 0))), *vectors([], [0])).fault is None
    assert check_farkas(Model([], np.zeros((1, 0)), 1), *vectors([1])).fault is None
    assert check_ray(Model([-1], np.zeros((0, 1))), *vectors([0], [1])).fault is None


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_a_certificate_may_have_any_length_and_some_noise(scale):
    assert check_farkas(CLASH, scale * np.array([1, -1 + 1e-15])).fault is None
    assert check_ray(OPEN, np.zeros(2), scale * np.array([1, 1 - 1e-15])).fault is None


def test_a_tiny_gap_is_real_when_round_off_cannot_explain_it():
    assert check_farkas(CLASH.replace(row_lower=[2 + 1e-11, -INF]), np.array([1.0, -1])).fault is None
    rounded = Model([0, 0], [[1, 1]], row_upper=0.3, lower=[0.1, 0.2])
    assert "no contradiction" in check_farkas(rounded, np.array([-1.0])).fault


@pytest.mark.parametrize(
    ("model", "rows", "words"),
    [
        (CLASH, [0, 0], "zero"),
        (CLASH, [-1, 1], "has no"),
        (CLASH, [1, -0.999999], "column 'x1' has no upper bound"),
        (CLASH.replace(row_lower=[2, -INF]), [1, -1], "no contradiction"),
        (Model([0, 0], [[1, 1e-13], [0, 1]], [1, 0], upper=[0, INF]), [1, 0], "column 'x2' has no upper"),
        # The gap of 1e-6 is no more than the ignored price of 1e-12 at a value of 1e6.
        (Model([0], [[1], [1]], [1e6, -INF], [INF, 1e6], lower=-INF), [1, -1 + 1e-12], "no contradiction"),
    ],
)
def test_a_false_farkas_vector_is_refused(model, rows, words):
    assert words in check_farkas(model, *vectors(rows)).fault


@pytest.mark.parametrize(
    ("model", "x", "ray", "words"),
    [
        (OPEN, [2, 0], [1, 1], "row 'r1' is at 2"),
        (OPEN, [0, 0], [1, 0.999999], "moves row 'r1'"),
        (OPEN, [0, 0], [0, 1], "does not improve"),
        (OPEN, [0, 0], [0, 0], "does not improve"),
        (OPEN.replace(sense="maximize"), [0, 0], [1, 1], "does not improve"),
        (Model([-1], [[1e-13]], row_upper=1), [0], [1], "moves row 'r1'"),
    ],
)
def test_a_false_ray_is_refused(model, x, ray, words):
    assert words in check_ray(model, *vectors(x, ray)).fault
