"""A pandas argument goes by its labels, everywhere."""

from fractions import Fraction

import numpy as np
import pytest

import formalsimplex as fs

pd = pytest.importorskip("pandas")

USES = pd.DataFrame([[1, 2], [3, 2]], ["wood", "hours"], ["tables", "chairs"])
PROFIT, STOCK = pd.Series({"chairs": 5, "tables": 3}), pd.Series({"hours": 12, "wood": 8})
SHOP = fs.Model([3, 5], USES.to_numpy(), row_upper=[8, 12], row_names=USES.index, column_names=USES.columns)


def test_a_model_takes_order_and_names_from_the_labels():
    assert fs.Model(PROFIT, USES, row_upper=STOCK) == SHOP
    model = fs.Model(0, USES, -STOCK, STOCK, -PROFIT, PROFIT, integer=PROFIT > 4, objectives=[fs.Objective(PROFIT)])
    assert [each.tolist() for each in (model.cost, model.row_lower, model.lower, model.upper, model.integer)] == [
        [3, 5], [-8, -12], [-3, -5], [3, 5], [False, True]
    ]  # fmt: skip


def test_given_names_set_the_order_or_rename():
    assert fs.Model(PROFIT, USES.iloc[:, ::-1], row_upper=STOCK, column_names=["tables", "chairs"]) == SHOP
    assert fs.Model(PROFIT, USES, row_upper=STOCK, column_names="tc") == SHOP.replace(column_names="tc")
    with pytest.raises(ValueError, match="do not match column_names"):
        fs.Model(PROFIT, USES, column_names=["chairs", "desks"])


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        (["chairs", "desks"], "has 'desks' and lacks 'tables'"),
        (["a", "b"], "has 'a'"),
        (["chairs"], "lacks 'tables'"),
        (["chairs", "tables", "chairs"], "'chairs' more than once"),
    ],
)
def test_labels_that_do_not_match_are_refused(labels, cause):
    cost = pd.Series(1, labels)
    for use in (
        lambda: fs.Model(cost, USES),
        lambda: SHOP.replace(cost=cost),
        lambda: SHOP.replace(objectives=[fs.Objective(cost)]),
        lambda: fs.linprog([1, 1], USES, STOCK, integrality=cost),
        lambda: fs.Solver(SHOP).set_costs([0, 1], cost),
        lambda: fs.Solver(SHOP).add_rows(cost.to_frame().T),
    ):
        with pytest.raises(ValueError, match=cause):
            use()


def test_numbers_as_labels():
    plain = pd.DataFrame(USES.to_numpy())
    assert fs.Model(pd.Series([5, 3], [1, 0]), plain) == fs.Model([3, 5], USES.to_numpy())
    assert fs.Model(pd.Series([3, 5]), USES, row_upper=pd.Series([8, 12], [4, 7])) == SHOP
    with pytest.raises(ValueError, match="has '8' and lacks '9'"):
        fs.Model([1, 1], plain.set_axis([4, 9]), row_upper=pd.Series([8, 12], [4, 8]))


def test_replace_follows_the_models_names_and_keeps_fractions():
    assert SHOP.replace(cost=PROFIT, matrix=USES.iloc[::-1, ::-1], row_upper=STOCK) == SHOP
    unnamed = fs.Model([0, 0], [[1, 1]], row_upper=1, sense="maximize")
    model = unnamed.replace(cost=pd.Series({"x2": Fraction(1, 3), "x1": 0}))
    assert fs.solve(model, exact=True).exact.objective == Fraction(1, 3) and model.cost[0] == 0


def test_linprog_answers_in_the_order_of_c():
    bounds = pd.DataFrame({"least": 0, "most": [9, 2.5]}, ["tables", "chairs"])
    answer = fs.linprog(-PROFIT, USES, STOCK.to_frame(), bounds=bounds, x0=PROFIT[::-1])
    assert answer.x == pytest.approx([2.5, 7 / 3])
    assert (answer.result.model.column_names, answer.result.model.row_names) == (("chairs", "tables"), SHOP.row_names)


def test_a_solver_is_edited_by_label():
    solver = fs.Solver(SHOP.replace(cost=0, matrix=np.zeros((2, 2)), row_upper=1))
    solver.set_costs([0, 1], PROFIT)
    solver.set_row_bounds(["wood", "hours"], upper=STOCK)
    solver.set_coefficients(["wood", "hours"], ["tables", "chairs"], USES.stack().iloc[[3, 0]])
    solver.set_coefficients("hours", ["tables", "chairs"], USES.loc["hours"][::-1])
    solver.set_coefficients(["wood", "hours"], "chairs", pd.Series({"hours": 2, "wood": 2}))
    assert solver.model == SHOP
    frame = pd.DataFrame({"name": ["chairs", "tables"], "most": [7, 6]}, ["p", "q"])
    solver.set_bounds(frame.name, upper=frame.most[::-1])
    assert solver.model.upper.tolist() == [6, 7]
    solver.set_costs(range(2), pd.Series([9, 8], [1, 0]))
    assert solver.model.cost.tolist() == [8, 9]


def test_a_solver_grows_by_label():
    solver = fs.Solver(fs.Model([3], np.empty((0, 1)), column_names=["tables"]))
    solver.add_rows(USES[["tables"]], upper=STOCK)
    solver.add_columns(USES[["chairs"]][::-1], cost=PROFIT[["chairs"]])
    assert solver.model == SHOP


def test_a_point_goes_by_label():
    model = SHOP.replace(cost=0, row_upper=np.inf, upper=[3, 5])
    assert fs.solve(model, point=pd.Series({"chairs": 5, "tables": 0})).x.tolist() == [0, 5]
