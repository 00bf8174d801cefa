import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.comparison import families


@pytest.mark.parametrize("family", [families.paper, families.transport])
def test_a_seed_decides_the_model(family):
    assert family(5, 7, 1) == family(5, 7, 1)
    assert not np.array_equal(family(5, 7, 1).row_lower, family(5, 7, 2).row_lower)


def test_the_papers_distributions():
    model = families.paper(400, 600)
    assert (model.matrix.value.mean(), model.matrix.value.std()) == pytest.approx((0, 1), abs=0.01)
    assert (model.cost.mean(), model.cost.var()) == pytest.approx((1, 1), abs=0.2)
    assert model.row_lower.mean() == pytest.approx(600, rel=0.01)
    assert np.isinf(model.row_upper).all() and not model.lower.any()


def test_the_cube_in_three_dimensions():
    model = families.klee_minty(3)
    assert model.matrix.toarray().tolist() == [[1, 0, 0], [4, 1, 0], [8, 4, 1]]
    assert (model.cost.tolist(), model.row_upper.tolist()) == ([4, 2, 1], [5, 25, 125])
    assert np.isfinite(families.klee_minty(families.LARGEST_KLEE_MINTY).row_upper).all()


@pytest.mark.parametrize("size", [(1, 1), (2, 9), (9, 2)])
def test_a_transport_is_feasible_and_its_names_tell_its_routes(size):
    model = families.transport(*size)
    for name, column in zip(model.column_names, model.matrix.toarray().T, strict=True):
        _, source, sink = name.split("_")
        assert [model.row_names[i] for i in np.flatnonzero(column)] == [f"supply_{source}", f"demand_{sink}"]
    assert fs.solve(model).status == "optimal"
