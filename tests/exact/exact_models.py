"""Models and checks that the tests of this folder share."""

import json
from math import inf

import numpy as np

import formalsimplex as fs
from formalsimplex.audit.answer import audit
from formalsimplex.audit.saved import load_answer
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.exact.driver import finish_exactly
from formalsimplex.exact.work import WorkMeter
from formalsimplex.model.options import Options
from formalsimplex.simplex.budget import Budget


def unlimited():
    return WorkMeter(lambda: None)


def random_model(seed, most=8, spread=0):
    """Every kind of bound and row, many ties, and every status. `spread` is the entries' range in powers of 10."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(0, most), rng.integers(1, most + 4)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < rng.uniform(0.2, 0.9))
    matrix = matrix * 10.0 ** rng.integers(-spread, spread + 1, matrix.shape)
    inside = rng.integers(-2, 4, columns)

    def around(centre):
        below, above = rng.choice([0, 0, 1, 3, 3, inf, inf], (2, len(centre)))
        return centre - below, centre + above

    row_bounds = around(matrix @ inside + (rng.integers(-4, 5, rows) if rng.random() < 0.3 else 0))
    sense = rng.choice(["minimize", "maximize"]).item()
    return fs.Model(rng.integers(-3, 4, columns), matrix, *row_bounds, *around(inside), sense=sense, offset=0.1)


def slack_statuses(model):
    return np.array([AT_LOWER] * model.columns + [BASIC] * model.rows, np.int8)


def random_statuses(model, seed):
    return np.random.default_rng(seed).integers(-1, 2, model.rows + model.columns).astype(np.int8)


def finished(model, statuses, certificate=None):
    return finish_exactly(start_at(model, statuses, certificate), Options(), Budget())


def start_at(model, statuses, certificate=None):
    course = {"status": fs.Status.NUMERICAL_FAILURE, "method": "formal", "rule": "", "iterations": 0, "seconds": 0}
    return fs.Result(model=model, basis=fs.Basis(model, statuses), certificate=certificate, **course)


def assert_exactly_right(result):
    """`fsimplex verify` shares no code with the exact engine, and has no tolerance for an exact answer."""
    assert result.exact is not None
    assert audit(result.model, load_answer(json.dumps(result.to_dict()).encode(), "")).faults == []
