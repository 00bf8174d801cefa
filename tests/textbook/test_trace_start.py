"""The first iteration of a trace knows the point before it, which the picture of a solve's course begins with."""

import pytest
from random_models import random_model

from formalsimplex.driver.solve import solve_with
from formalsimplex.model.first_iteration import start_of
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options
from formalsimplex.textbook.sheets import model_sheet


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("method", ["primal", "formal", "dual"])
def test_the_start_is_the_objective_of_the_first_tableau(method, exact):
    phases = set()
    for model in (*map(random_model, range(40)), Model([-1], [[1]], row_upper=5, lower=2, offset=7)):
        firsts = []

        def hear(step, model=model, firsts=firsts):
            if step.blocker is not None and not firsts:
                values = model_sheet(model, step.position).position.values[: model.columns]
                firsts.append(model.cost @ list(map(float, values)) + model.offset)

        result = solve_with(model, Options(method=method, exact=exact, trace=True, on_step=hear))
        if result.trace:
            assert start_of(result.trace[0])[0] == pytest.approx(firsts[0], rel=1e-9, abs=1e-9)
            phases.add(result.trace[0].phase)
    assert phases == {1, 2}
