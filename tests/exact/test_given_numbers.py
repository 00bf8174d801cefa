import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from exact_models import assert_exactly_right

import formalsimplex as fs
from formalsimplex.base.given_numbers import shortest_decimal
from formalsimplex.model.decimals import FIELDS, exact_entries, exact_numbers
from formalsimplex.model.model import unchecked_model

THIRD, BIG, LONG = Fraction(1, 3), 2**53 + 1, Decimal("0.12345678901234567890123")


def everywhere(number):
    return fs.Model([0, number], [[0, number], [2, 1]], [1, number], number, [0, number], number, offset=number)


@pytest.mark.parametrize("number", [THIRD, LONG, BIG, 2**60, 2**63 + 1, 2**65 + 1, np.int64(BIG), Fraction(0.1)])
def test_every_field_keeps_its_number_through_replace_and_pickle(number):
    model, exact = everywhere(number), Fraction(number)
    assert model.cost.tolist() == [0, float(exact)]
    expected = [0, exact], [2, exact, 1], [1, exact], [exact] * 2, [0, exact], [exact] * 2, exact
    for twin in (model, model.replace(sense="maximize"), pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        assert exact_numbers(twin) == expected
    changed = exact_numbers(model.replace(cost=[-exact, 0.5], offset=0.1))
    assert (changed.cost, changed.offset, changed.matrix) == ([-exact, 0.5], Fraction(1, 10), expected[1])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([BIG, 0.5], [BIG, 0.5]),
        ((2**63 + 1, -1), [2**63 + 1, -1]),
        ([10**30 + 1, 0.1], [10**30 + 1, Fraction(1, 10)]),
        (np.array([-BIG, 3]), [-BIG, 3]),
        (np.array([2**64 - 1, 3], np.uint64), [2**64 - 1, 3]),
        (np.array([THIRD, 7, LONG], object)[::-2], [Fraction(LONG), THIRD]),
    ],
)
def test_lists_and_arrays_of_every_kind(given, expected):
    numbers = exact_numbers(fs.Model(given, [given, given]))
    assert (numbers.cost, numbers.matrix) == (expected, [expected[0]] * 2 + [expected[1]] * 2)


def test_a_sparse_matrix_of_integers_adds_up_exactly():
    sparse = pytest.importorskip("scipy.sparse")
    entries = sparse.coo_matrix(
        ([BIG, 2**62, 2**62, BIG, 1 - BIG, 4, -4], ([1, 0, 0, 0, 0, 1, 1], [1, 0, 0, 1, 1, 0, 0]))
    )
    assert exact_numbers(fs.Model(0, entries)).matrix == [2**63, 1, BIG]


@pytest.mark.parametrize(
    "given", [0.1, 7, [1, 2.5], [1e30, np.inf], np.arange(2), Fraction(1, 10), [Decimal("2.5"), 0]]
)
def test_what_a_float_holds_is_not_kept_twice(given):
    assert fs.Model(0, [[1, 1]], upper=given)._decimals == {}


def test_a_huge_bound_is_still_no_bound():
    model = fs.Model(0, [[1, 1]], lower=Decimal("-Infinity"), upper=[10**30 + 1, THIRD])
    assert exact_numbers(model)[4:6] == ([None, None], [None, THIRD])


@pytest.mark.parametrize(
    "number", [Decimal("NaN"), Decimal("sNaN"), Decimal("1e999999999"), Decimal("1e-999999999"), THIRD**999, 10**400]
)
def test_a_number_beyond_the_range_of_floats_is_refused(number):
    with pytest.raises(ValueError, match=r"^cost"):
        fs.Model([number], [[1]])
    with pytest.raises(ValueError, match=r"^matrix"):
        fs.Model([1], [[number]])


def test_the_shortest_decimal_is_that_of_repr():
    rng = np.random.default_rng(0)
    values = [*(rng.normal(size=500) * 10.0 ** rng.integers(-30, 30, 500)).tolist(), -0.0, 5e-324, 1e22, 2.0**53, -1e-5]
    assert list(map(shortest_decimal, values)) == [Fraction(repr(value)).as_integer_ratio() for value in values]


def test_entries_of_a_file_survive_pickling(tmp_path):
    (tmp_path / "long.lp").write_text(f"Min\n 0.1 x + {LONG} y\nst\n x + {LONG} y >= {BIG}\nEnd")
    read = pickle.loads(pickle.dumps(fs.read(tmp_path / "long.lp")))
    assert exact_entries(read, "cost") == {1: Fraction(LONG)}


def test_thirds_that_add_up_to_one_are_feasible_and_their_floats_are_not():
    model = fs.Model([1, 1, 1], [[1, 1, 1]], 1, 1, upper=THIRD)
    result = fs.solve(model, exact=True)
    assert result.exact.x == (THIRD,) * 3
    assert_exactly_right(result)
    assert fs.solve(model.replace(upper=1 / 3), exact=True).status == "infeasible"


def test_an_unchecked_model_shares_its_arrays_and_equals_a_checked_one():
    model = everywhere(THIRD)
    twin = unchecked_model(**{field: getattr(model, field) for field in FIELDS})
    assert twin == model
    assert twin.cost is model.cost
    assert "row_names" not in vars(twin)
    assert vars(twin).keys() == vars(model).keys()
    assert twin == model.replace(row_names=["r1", "r2"]) != model.replace(row_names=["r2", "r1"])
    assert not pickle.loads(pickle.dumps(twin)).cost.flags.writeable
