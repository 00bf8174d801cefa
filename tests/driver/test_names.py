"""A name is found in another spelling, and a relaxed model remembers its integer columns."""

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.model.editing.what_if import with_changes
from formalsimplex.model.model import own_name

SHOP = fs.Model(
    [3, 5], [[1, 2], [3, 2]], row_upper=[8, 12], sense="maximize", column_names=["x₁", "x2"], row_names=["c₁", "c2"]
)


def test_a_name_is_found_with_or_without_its_subscript():
    assert [own_name(SHOP, "column", name) for name in ("x1", "x₂", "x_2", "c1")] == ["x₁", "x2", "x2", None]
    changed = with_changes(SHOP, {"c1": 6, "c₂": 10}, {"x1": 4, "x₂": 1})
    assert (changed.cost.tolist(), changed.row_upper.tolist()) == ([4, 1], [6, 10])


def test_an_exact_name_wins_and_an_ambiguous_one_is_refused():
    model = SHOP.replace(column_names=["x₁", "x¹"])
    assert own_name(model, "column", "x¹") == "x¹"
    with pytest.raises(ValueError, match="'x1' may be 'x¹' or 'x₁'"):
        with_changes(model, {}, {"x1": 4})


def test_a_solver_finds_the_names_that_it_has_now():
    solver = fs.Solver(SHOP)
    solver.set_costs("x1", 4)
    solver.add_column({"c1": 1}, name="y₁")
    solver.set_costs("y1", 7)
    solver.remove_columns("x1")
    assert solver.model.cost.tolist() == [5, 7]
    with pytest.raises(KeyError, match="no column 'x1'"):
        solver.set_costs("x1", 1)
    solver.solve()
    assert np.array_equal(solver.tableau_column("c1"), solver.tableau_column("c₁"))


def test_a_point_may_spell_names_plainly():
    assert not fs.solve(SHOP, point={"x1": 2, "x₂": 3, "c1": 8}).warnings
    with pytest.raises(ValueError, match="'x₁' twice"):
        fs.solve(SHOP, point={"x1": 2, "x₁": 3})


def test_a_relaxed_model_names_the_columns_that_were_integer(tmp_path):
    fs.write(SHOP.replace(integer=[False, True], column_names=["a", "b"]), tmp_path / "shop.mps")
    model = fs.read(tmp_path / "shop.mps", relax=True)
    assert (model.relaxed_integers, SHOP.relaxed_integers) == (("b",), ())
    assert model.replace(column_names=["c", "d"]).relaxed_integers == ("d",)
    solver = fs.Solver(model)
    solver.remove_columns("b")
    assert solver.model.relaxed_integers == ()


def test_the_matrix_for_scipy_is_a_copy():
    sparse = pytest.importorskip("scipy.sparse")
    matrix = SHOP.matrix.to_scipy()
    matrix.data *= 2
    assert isinstance(matrix, sparse.csc_array) and np.array_equal(matrix.toarray(), 2 * SHOP.matrix.toarray())
