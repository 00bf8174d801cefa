"""The interior-point method by itself: where it ends, and in how many iterations."""

import numpy as np
import pytest
from cholesky_models import grid, ignore, taken

import formalsimplex as fs
from formalsimplex.barrier.interior_point import Barrier
from formalsimplex.base.tolerances import BARRIER_CONVERGED, BARRIER_USABLE
from formalsimplex.linalg.cholesky.analysis import dissecting, first_analysis, shapes_of
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.scaling import equilibrated

applications = pytest.importorskip("formalsimplex.benchmark.applications", exc_type=ImportError)

# Each bound is one more than it takes, since another machine rounds differently.
MOST_ITERATIONS = {
    ("quantile_regression", 0.2): 15,
    ("cvar_portfolio", 0.2): 21,
    ("sparse_recovery", 0.2): 8,
    ("optimal_transport", 0.2): 18,
    ("min_cost_flow", 0.2): 16,
    ("multicommodity_flow", 0.2): 19,
    ("energy_planning", 0.2): 21,
    ("facility_location", 0.2): 27,
    # These get Gondzio's correctors, and without them take at least three iterations more.
    ("minimax_fit", 0.2): 16,
    ("set_cover", 0.05): 14,
    ("matrix_game", 0.8): 15,
    ("markov_decisions", 1): 22,
}


def prepared(model):
    form = equilibrated(standard_form(model)).form
    return form, taken(first_analysis(shapes_of(form.matrix, form.matrix.transposed())[0], ignore))


def finished(form, analysis):
    barrier = Barrier(form, analysis, 1)
    list(barrier.steps(ignore))
    return barrier


@pytest.mark.parametrize(("name", "scale"), MOST_ITERATIONS)
def test_it_converges_within_its_iterations(name, scale):
    form, analysis = prepared(applications.application(name, scale=scale))
    barrier = finished(form, analysis)
    assert barrier.best.error <= BARRIER_CONVERGED and barrier.iterations <= MOST_ITERATIONS[name, scale]
    z, columns = barrier.best.values, form.matrix.shape[1]
    assert form.matrix.times(z[:columns]) == pytest.approx(z[columns:], abs=1e-7 * (1 + np.abs(z).max()))


def test_it_converges_on_a_factor_from_nested_dissection():
    arcs, random = grid(26, 3), np.random.default_rng(0)
    supply = arcs.times(random.random(arcs.shape[1]))
    form, by_fill = prepared(fs.Model(random.uniform(1, 9, arcs.shape[1]), arcs, supply, supply, 0, 1))
    dissected = taken(dissecting(by_fill).take(ignore))
    barrier = finished(form, dissected)
    assert dissected is not by_fill and barrier.best.error <= BARRIER_CONVERGED and barrier.iterations <= 17


@pytest.mark.parametrize(
    "model",
    [fs.Model([1, 1], [[1, 1], [1, 2]], [5, 0], [9, 1]), fs.Model([-1, -1], [[1, -1]], row_upper=1)],
    ids=["infeasible", "unbounded"],
)
def test_it_soon_gives_up_on_a_model_with_no_optimum(model):
    barrier = finished(*prepared(model))
    assert barrier.best.error > BARRIER_USABLE and barrier.iterations <= 30
