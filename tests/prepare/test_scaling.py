import numpy as np
from engine_models import solvable_model

import formalsimplex as fs
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.scaling import scale


def in_wild_units(model):
    rng = np.random.default_rng(0)
    rows, columns = 10.0 ** rng.integers(-5, 6, model.rows), 10.0 ** rng.integers(-5, 6, model.columns)
    table = rows[:, None] * model.matrix.toarray() * columns
    bounds = model.row_lower * rows, model.row_upper * rows, model.lower / columns, model.upper / columns
    return fs.Model(model.cost * columns, table, *bounds)


def test_wild_units_are_tamed_by_powers_of_two():
    form = standard_form(in_wild_units(solvable_model(0, 20, 30)))
    scaled = scale(form)
    assert 1e-2 < np.abs(scaled.form.matrix.value).min() < np.abs(scaled.form.matrix.value).max() < 1e2
    assert (np.frexp(scaled.factors)[0] == 0.5).all()
    assert (scaled.form.lower * scaled.factors == form.lower).all()
    assert (scaled.form.cost * scaled.objective_factor / scaled.factors == form.cost).all()


def test_units_do_not_change_the_optimum():
    model = solvable_model(0, 20, 30)
    assert np.isclose(fs.solve(in_wild_units(model)).objective, fs.solve(model).objective, rtol=1e-9)


def test_a_stray_entry_does_not_steer_the_scaling():
    units = [scale(standard_form(fs.Model([3, 5], [[1, 20], [3, 2], [e, 1]], 0, 8))).factors for e in (0, 5e-17)]
    assert (units[0] == units[1]).all()
