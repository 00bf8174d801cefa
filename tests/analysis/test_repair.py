"""The least move that makes a model feasible."""

from fractions import Fraction

import numpy as np
import pytest
from judges import highs_verdict
from model_files import parse
from random_models import random_model

import formalsimplex as fs

SHORT = parse("min\n 2 x + y\nst\n need: 3 x + 3 y >= 10\n cap_x: x <= 1\n cap_y: y <= 1\nend\n")


def elastic(model):
    rows, more = np.eye(model.rows), np.ones(2 * model.rows)
    table, cost = np.hstack((model.matrix.toarray(), rows, -rows)), np.r_[0 * model.cost, more]
    return fs.Model(
        cost, table, model.row_lower, model.row_upper, np.r_[model.lower, 0 * more], np.r_[model.upper, np.inf * more]
    )


def after(model, repair):
    bounds = {"lower": model.row_lower.copy(), "upper": model.row_upper.copy()}
    for change in repair.changes:
        row = model.row_names.index(change.name)
        assert bounds[change.side][row] == change.from_
        bounds[change.side][row] = change.to
    return model.replace(row_lower=bounds["lower"], row_upper=bounds["upper"])


def check(model):
    result = fs.solve(model, repair=True)
    if result.status == "infeasible":
        assert result.repair.total == pytest.approx(highs_verdict(elastic(model))[1], rel=1e-6, abs=1e-7)
        mended = fs.solve(after(model, result.repair))
        assert mended.status == ("unbounded" if result.repair.objective is None else "optimal")
        assert (mended.objective or 0) == pytest.approx(result.repair.objective or 0, rel=1e-6, abs=1e-7)
    return result.status == "infeasible"


def test_the_total_is_that_of_an_elastic_model_and_the_plan_is_the_best_under_it():
    assert sum(check(random_model(seed)) for seed in range(600) if seed % 8 not in (3, 7)) > 30


@pytest.mark.parametrize("name", ["bgetam", "cplex2", "klein2", "pilot4i", "refinery"])
def test_public_models(collections, name):
    assert check(fs.read(collections / "infeasible" / f"{name}.mps.gz", reader="direct"))


def test_of_the_least_moves_the_one_with_the_best_objective_is_taken():
    repair = fs.solve(SHORT, repair=True, exact=True).repair
    assert repair.exact[:3] == (Fraction(4, 3), (("row", "cap_y", "upper", 1, Fraction(7, 3)),), Fraction(13, 3))


def test_held_rows_stay():
    assert fs.solve(SHORT, repair=True, hold="cap_*").repair.changes == (("row", "need", "lower", 10, 6),)
    result = fs.solve(SHORT, repair=True, hold=["*", "typo"])
    assert (result.status, result.repair, result.to_dict()["repair"]) == ("infeasible", None, None)
    assert "'typo' matches no row" in result.warnings[0] and "no repair is possible" in result.warnings[1]


def test_weights_and_bounds():
    assert [change.name for change in fs.repair(SHORT, {"cap_y": 2}).changes] == ["cap_x"]
    bounded = SHORT.replace(row_upper=np.inf, upper=1)
    assert fs.repair(bounded, np.inf, {"x": 5}).changes == (("column", "x", "upper", 1, pytest.approx(7 / 3)),)
    assert fs.repair(SHORT.replace(row_upper=np.inf))[:2] == (0, ())
    with pytest.raises(ValueError, match="row_weights"):
        fs.repair(SHORT, -1)


def test_a_limit_keeps_the_verdict():
    result = fs.solve(SHORT, repair=True, iteration_limit=fs.solve(SHORT).iterations + 1)
    assert (result.status, result.repair) == ("infeasible", None) and "there is no repair" in result.warnings[0]


def test_the_floats_of_an_exact_repair_are_its_fractions_rounded():
    repair = fs.repair(fs.Model([1], [[3], [1]], [1, -np.inf], [np.inf, 0]), exact=True)
    assert (repair.total, repair.changes[0].to, repair.variables) == (1 / 3, 1 / 3, {"x1": 1 / 3})
