import pickle
from fractions import Fraction

import pytest
from model_files import parse

from formalsimplex import Model
from formalsimplex.model.decimals import exact_numbers

LONG = "0.12345678901234567890123"
READERS = pytest.mark.parametrize("reader", ["direct", "pulp"])


def test_a_model_of_arrays_has_the_shortest_decimals():
    exact = exact_numbers(Model([0.1, 3], [[1e-7, 0], [0, 2.5]], row_upper=[0.3, 1e30], offset=0.7))
    assert (exact.cost, exact.matrix) == ([Fraction(1, 10), 3], [Fraction(1, 10**7), Fraction(5, 2)])
    assert (exact.row_lower, exact.row_upper) == ([None, None], [Fraction(3, 10), None])
    assert (exact.lower, exact.upper, exact.offset) == ([0, 0], [None, None], Fraction(7, 10))


@READERS
@pytest.mark.parametrize(
    "text",
    [
        "min|- {0} x + {0}|st|c: {0} x >= {0}|bounds|-{0} <= x <= {0}|end",
        "min: - {0} x + {0}; c: {0} x >= {0}; -{0} <= x <= {0};",
        "NAME|ROWS| N o| G c|COLUMNS| x c {0} o -{0}|RHS| B c {0} o -{0}|BOUNDS| LO B x -{0}| UP B x {0}|ENDATA",
    ],
)
def test_long_numerals_keep_every_digit(text, reader):
    long = Fraction(LONG)
    assert exact_numbers(parse(text.format(LONG), reader=reader)) == (
        [-long],
        [long],
        [long],
        [None],
        [-long],
        [long],
        long,
    )


@READERS
def test_sums_are_exact_and_rounded_once(reader):
    model = parse(
        "min|0.1 x + 0.2 x + 0.1 + 0.7|st|0.1 x + 0.2 x - 0.3 x + 1e20 y + y - 1e20 y + 0.1 >= 0.3|"
        "1e-30 x + x + 2 y + 3 y <= 9007199254740992 + 1|end",
        reader=reader,
    )
    exact = exact_numbers(model)
    assert (model.cost[0], model.offset, model.row_lower[0]) == (0.3, 0.8, 0.2)
    assert (exact.cost[0], exact.offset, exact.row_lower[0]) == (Fraction(3, 10), Fraction(4, 5), Fraction(1, 5))
    assert (exact.matrix, exact.row_upper[1]) == ([1 + Fraction(1, 10**30), 1, 5], 2**53 + 1)


def test_whole_sums_beside_others():
    exact = exact_numbers(parse("min|2 x + 3 x + 0.1 y + 0.2 y|st|x + 4 >= 1|end"))
    assert (exact.cost, exact.row_lower) == ([5, Fraction(3, 10)], [-3])


@READERS
def test_ranges(reader):
    text = "NAME|ROWS| N o| G a| L b|COLUMNS| x a 1 b 1|RHS| B a 0.1 b 1D10|RANGES| R a 0.2 b -1d-10|ENDATA"
    exact = exact_numbers(parse(text, reader=reader))
    assert exact.row_upper == [Fraction(3, 10), 10**10]
    assert exact.row_lower == [Fraction(1, 10), 10**10 - Fraction(1, 10**10)]


def test_a_bound_with_a_coefficient_is_a_quotient():
    assert exact_numbers(parse("min: x; -3 x <= -2;")).lower == [Fraction(2, 3)]


def test_replace_keeps_only_the_decimals_of_what_it_keeps():
    model = parse(f"min|{LONG} x|st|{LONG} x >= 1|end", sense="maximize")
    changed = exact_numbers(pickle.loads(pickle.dumps(model.replace(cost=model.cost))))
    assert (changed.cost, changed.matrix) == ([Fraction(repr(float(LONG)))], [Fraction(LONG)])
    assert exact_numbers(model.replace(matrix=[[2]])).matrix == [2]
    assert exact_numbers(model).cost == [Fraction(LONG)]
