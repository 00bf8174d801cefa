from fractions import Fraction

import numpy as np
import pytest
from textbook_models import dual_feasible, general, worked_example

import formalsimplex as fs


def random_tableau(seed, exact):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(0, 7, 2)
    labels = rng.permutation(rows + columns) + 1
    entries = rng.integers(-9, 10, (rows + 1, columns + 1)) if exact else rng.normal(size=(rows + 1, columns + 1))
    return fs.Tableau(entries, labels[:rows], labels[rows:])


def test_the_four_tableaux_of_the_worked_example():
    primal = fs.Tableau.first(worked_example(), exact=True)
    assert primal == fs.Tableau([[-1, -2, -1, -4], [-3, -1, -2, -7], [-5, -4, -4, 0]], [4, 5], [1, 2, 3])
    assert primal.formal() == fs.Tableau([[1, 3, 5], [2, 1, 4], [1, 2, 4], [4, 7, 0]], [3, 4, 5], [1, 2])
    last = primal.formal().pivot(0, 1).pivot(1, 0)
    entries = [["-1/5", "2/5", "6/5"], ["3/5", "-1/5", "7/5"], ["-1/5", "-3/5", "1/5"], [-1, -2, -14]]
    assert last == fs.Tableau(entries, [2, 1, 5], [4, 3])
    assert str(last.formal()).splitlines() == [
        "  y5    y4    y3",
        " 1/5  -3/5   1/5 |  1  y2",
        "-2/5   1/5   3/5 |  2  y1",
        "-6/5  -7/5  -1/5 | 14",
    ]


@pytest.mark.parametrize("exact", [True, False])
def test_theorem_2_2_the_formal_of_the_formal_is_the_tableau(exact):
    for seed in range(200):
        tableau = random_tableau(seed, exact)
        formal, total = tableau.formal(), len(tableau.rows) + len(tableau.columns)
        assert tableau.exact == formal.exact == exact
        assert np.array_equal(formal.entries, -tableau.entries.T)
        for old, new in zip(tableau.rows + tableau.columns, formal.columns + formal.rows, strict=True):
            assert (new - old - len(tableau.rows)) % total == 0
        assert formal.formal() == tableau
        assert hash(formal.formal()) == hash(tableau)


def test_a_pivot_undoes_itself_and_commutes_with_the_formal():
    for seed in range(60):
        tableau = random_tableau(seed, exact=True)
        for row, column in np.argwhere(tableau.entries[:-1, :-1] != 0)[:3]:
            assert tableau.pivot(row, column).pivot(row, column) == tableau
            assert tableau.formal().pivot(column, row) == tableau.pivot(row, column).formal()


def test_the_first_tableau_is_the_model():
    model = dual_feasible(5)
    expected = np.block([[-model.matrix.toarray(), -model.row_lower[:, None]], [-model.cost, 0]])
    assert np.array_equal(fs.Tableau.first(model).entries, expected)
    for seed in range(40):
        floats, fractions = (fs.Tableau.first(general(seed), exact=exact) for exact in (False, True))
        assert floats == fractions
        assert not floats.exact and all(type(entry) is Fraction for entry in fractions.entries.flat)


def test_fractions_come_from_the_decimals_and_never_overflow():
    assert fs.Tableau([[0.1, 1], [2, 3]], exact=True).entries[0, 0] == Fraction(1, 10)
    assert fs.Tableau([["1/4", 1], [2, 3]], exact=False).entries[0, 0] == 0.25
    big = fs.Tableau(np.array([[1, 2**62], [2**62, 0]]))
    assert big.pivot(0, 0).entries[1, 1] == -(2**124)


def test_a_tableau_never_changes():
    given = np.ones((2, 2))
    tableau = fs.Tableau(given)
    given[0, 0] = 7
    assert tableau.entries[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        tableau.entries[0, 0] = 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "rows of equal length"),
        (([[1, 2], [3]],), "rows of equal length"),
        (([[1, np.nan], [3, 4]],), "finite numbers"),
        (([[1, "1/0"], [3, 4]],), "finite numbers"),
        (([[1, None], [3, 4]],), "finite numbers"),
        (([[1, 2], [3, 4]], [1], [1]), "each of 1..2 once"),
        (([[1, 2], [3, 4]], [3]), "each of 1..2 once"),
    ],
)
def test_what_is_no_tableau_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        fs.Tableau(*arguments)


def test_a_pivot_must_be_a_nonzero_entry_of_the_body():
    tableau = fs.Tableau([[0, 2], [3, 4]])
    with pytest.raises(ValueError, match="is zero"):
        tableau.pivot(0, 0)
    for place in ((1, 0), (0, 1), (-1, 0)):
        with pytest.raises(IndexError, match="no pivot at"):
            tableau.pivot(*place)
