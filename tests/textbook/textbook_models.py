"""Small models that the tests of this folder share."""

import numpy as np
from numpy import inf

import formalsimplex as fs
from formalsimplex.driver.solve import solve_with
from formalsimplex.model.options import Options

METHODS = ("primal", "formal", "dual")

WORKED_EXAMPLE = """Minimize
 5 x1 + 4 x2 + 4 x3
Subject To
 r1: x1 + 2 x2 + x3 >= 4
 r2: 3 x1 + x2 + 2 x3 >= 7
End
"""


def worked_example():
    return fs.Model([5, 4, 4], [[1, 2, 1], [3, 1, 2]], [4, 7])


def beale():
    """It cycles under Dantzig's rule."""
    matrix = [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]]
    return fs.Model([-0.75, 20, -0.5, 6], matrix, row_upper=[0, 0, 1])


def dual_feasible(seed):
    """The paper's form, with small integers: many ties, and many zero costs."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 8, 2)
    return fs.Model(rng.integers(0, 4, columns), rng.integers(-2, 5, (rows, columns)), rng.integers(-1, 6, rows))


def primal_feasible(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 8, 2)
    cost, matrix = rng.integers(-1, 6, columns), rng.integers(-2, 5, (rows, columns))
    return fs.Model(cost, matrix, row_upper=rng.integers(0, 4, rows), sense="maximize")


def general(seed):
    """Every kind of bound and row, either sense, and every status."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(0, 7), rng.integers(1, 7)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < 0.7)
    inside = rng.integers(-2, 4, columns)

    def around(centre):
        below, above = rng.choice([0, 0, 1, 3, inf, inf], (2, len(centre)))
        return centre - below, centre + above

    row_bounds = around(matrix @ inside + (rng.integers(-4, 5, rows) if rng.random() < 0.3 else 0))
    sense, offset = rng.choice(["minimize", "maximize"]).item(), rng.integers(3)
    return fs.Model(rng.integers(-3, 4, columns), matrix, *row_bounds, *around(inside), sense=sense, offset=offset)


def in_odd_units(seed):
    model, rng = general(seed), np.random.default_rng(seed)
    rows, columns = 10.0 ** rng.integers(-9, 10, model.rows), 10.0 ** rng.integers(-9, 10, model.columns)
    return model.replace(
        matrix=model.matrix.toarray() * rows[:, None] * columns,
        cost=model.cost * columns,
        row_lower=model.row_lower * rows,
        row_upper=model.row_upper * rows,
        lower=model.lower / columns,
        upper=model.upper / columns,
    )


def stepwise(model, on_step=lambda step: None, **options):
    """As under `--exact --steps`: every pivot is in fractions."""
    return solve_with(model, Options(exact=True, trace=True, on_step=on_step, **options))


def pivots(result):
    return [(step.entering, step.leaving, step.method, step.phase) for step in result.trace]
