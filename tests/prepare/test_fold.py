"""Folding finds the coarsest classes, keeps the optimum, and gives up early where there is nothing to find."""

import numpy as np
import pytest
from random_models import random_model

import formalsimplex as fs
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import standard_form
from formalsimplex.prepare.colour_refinement import Colouring, settle
from formalsimplex.prepare.fold import fold


def model_of(form):
    n = form.matrix.shape[1]
    bounds = form.lower[n:], form.upper[n:], form.lower[:n], form.upper[:n]
    return fs.Model(form.cost[:n], form.matrix.toarray(), *bounds, offset=form.offset)


def symmetric(seed):
    """Each column and row of a random model becomes one, two or four, joined by regular blocks, in a shuffled order."""
    rng, form = np.random.default_rng(seed), standard_form(random_model(seed))
    table, n = form.matrix.toarray(), form.matrix.shape[1]
    copies = rng.choice([1, 2, 4, 4], len(form.cost))
    copies[0] = 4
    origin, copy = np.repeat(np.arange(len(copies)), copies), np.concatenate([np.arange(k) for k in copies])
    columns, rows = (rng.permutation(np.flatnonzero(side)) for side in (origin < n, origin >= n))
    i, j = np.ix_(rows, columns)
    period = np.minimum(copies[origin[i]], copies[origin[j]])
    is_joined = (copy[i] - copy[j] + origin[i] * origin[j]) % period == 0
    entries = table[origin[i] - n, origin[j]] * is_joined * period / copies[origin[j]]
    order = origin[np.concatenate((columns, rows))]
    levels = (form.cost / copies)[order], form.lower[order], form.upper[order]
    return form, type(form)(Matrix.from_array(entries), *levels, form.offset)


def chain(length):
    """A path. Only its ends differ at first, and each round tells one more pair of links from the rest."""
    links = np.arange(length - 1)
    entries = np.repeat(links, 2), np.stack((links, links + 1), axis=1).ravel(), np.ones(2 * length - 2)
    return Matrix.from_entries((length - 1, length), *entries)


def refined(colours, lines, crossing):
    seen = [sorted((entry, colour) for entry, colour in zip(line, crossing, strict=True) if entry) for line in lines]
    keys = list(zip(colours, seen, strict=True))
    return [keys.index(key) for key in keys]


def colourings(matrix):
    return Colouring(matrix, []), Colouring(matrix.transposed(), [])


@pytest.mark.parametrize("seed", range(80))
def test_the_folded_optimum_spreads_to_an_optimum(seed):
    small, form = symmetric(seed)
    folded = fold(form)
    if not len(form.matrix.value):
        assert folded is None
        return
    assert len(folded.form.cost) <= len(small.cost)
    result, truth = fs.solve(model_of(folded.form)), fs.solve(model_of(small))
    assert result.status == truth.status
    if result.status != "optimal":
        return
    values = np.concatenate((result.x, folded.form.matrix.times(result.x)))
    values, reduced_costs = folded.spread(values, np.concatenate((result.reduced_costs, result.duals)))
    table, n = form.matrix.toarray(), form.matrix.shape[1]
    assert form.cost @ values + form.offset == pytest.approx(truth.objective, abs=1e-7)
    assert table @ values[:n] == pytest.approx(values[n:], abs=1e-7)
    assert reduced_costs[n:] @ table + reduced_costs[:n] == pytest.approx(form.cost[:n], abs=1e-7)
    assert values.clip(form.lower, form.upper) == pytest.approx(values, abs=1e-7)
    held = np.abs(reduced_costs) > 1e-7
    assert np.where(reduced_costs > 0, form.lower, form.upper)[held] == pytest.approx(values[held], abs=1e-7)


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("seed", range(60))
def test_the_classes_are_those_of_refinement_by_whole_rounds(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 40, 2)
    table = rng.choice([1.0, 1.0, 1.0, -1.0], shape) * (rng.random(shape) < 1.5 / shape.max())
    across, down = [0] * shape[1], [0] * shape[0]
    for _ in range(shape.sum()):
        down = refined(down, table, across)
        across = refined(across, table.T, down)
    columns, rows = colourings(Matrix.from_array(table))
    assert settle(columns, rows, np.inf, np.inf)
    for found, expected in ((columns, across), (rows, down)):
        assert found.classes == len(set(expected)) == len(set(zip(found.colour, expected, strict=True)))
        assert np.array_equal(np.bincount(found.colour), found.size[: found.classes])


@pytest.mark.filterwarnings("ignore:overflow")
def test_a_long_chain_takes_linear_work_and_the_limits_hold():
    columns, rows = colourings(matrix := chain(4000))
    assert settle(columns, rows, np.inf, np.inf)
    assert (columns.classes, rows.classes) == (2000, 2000)
    assert columns.work + rows.work < 300 * 4000
    for limits in ((100, np.inf), (np.inf, 0.7 * (columns.work + rows.work))):
        stopped = colourings(matrix)
        assert not settle(*stopped, *limits)
        assert stopped[0].classes < 2000


def test_round_off_and_the_sign_of_zero_do_not_part_a_class():
    model = fs.Model([0.3, 0.1 + 0.2], [[0.3, -0.1 - 0.2], [-0.3, 0.3]], [-1, -1], [1, 1], [0.0, -0.0], [1, 1])
    folded = fold(standard_form(model))
    assert (folded.form.matrix.shape, len(folded.form.matrix.value)) == ((1, 1), 0)


@pytest.mark.parametrize("level", ["cost", "lower", "upper"])
def test_costs_and_bounds_part_classes(level):
    form = standard_form(fs.Model(np.ones(9), np.ones((1, 9)), [1], [2], np.zeros(9), np.full(9, 9)))
    assert fold(form).form.matrix.toarray().tolist() == [[9]]
    assert fold(form._replace(**{level: np.append(np.arange(9.0), 0)})) is None


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 3)])
def test_a_model_without_entries_is_left_alone(shape):
    model = fs.Model(np.zeros(shape[1]), np.zeros(shape), np.zeros(shape[0]), np.ones(shape[0]))
    assert fold(standard_form(model)) is None
