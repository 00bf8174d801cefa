"""HiGHS as the solver of reduced models, and the checks that a restored point must pass."""

import numpy as np
import pytest

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.presolve.presolve_matrix import PresolveMatrix
from formalsimplex.prepare.presolve.reduce import Presolved

highspy = pytest.importorskip("highspy")
sparse = pytest.importorskip("scipy.sparse")
splu = pytest.importorskip("scipy.sparse.linalg").splu

FREE, POSITIVE, NEGATIVE = (-np.inf, np.inf), (0, np.inf), (-np.inf, 0)


def form_of(cost, table, rows, columns):
    """`rows` and `columns` list (lower, upper) pairs."""
    lower, upper = np.array([*columns, *rows], float).T.copy()
    matrix = Matrix.from_array(np.reshape(table, (len(rows), len(columns))))
    return StandardForm(matrix, np.concatenate((cost, np.zeros(len(rows)))), lower, upper, 0.0)


def full_matrix(form):
    shape, start, row, value = form.matrix
    return sparse.hstack((sparse.csc_matrix((value, row, start), shape), -sparse.identity(shape[0])), format="csc")


def resting_statuses(form):
    return np.where(form.lower > -np.inf, AT_LOWER, np.where(form.upper < np.inf, AT_UPPER, AT_ZERO)).astype(np.int8)


def point_of(form, statuses):
    """The basic solution with these statuses. A singular basis raises."""
    matrix, basic = full_matrix(form), statuses == BASIC
    assert basic.sum() == form.matrix.shape[0]
    values = np.select([statuses == AT_LOWER, statuses == AT_UPPER], [form.lower, form.upper], 0.0)
    assert np.isfinite(values).all()
    assert (resting_statuses(form)[statuses == AT_ZERO] == AT_ZERO).all()
    duals = np.zeros(0)
    if basic.any():
        factors = splu(matrix[:, basic])
        values[basic] = factors.solve(-(matrix @ values))
        duals = factors.solve(form.cost[basic], "T")
    return Point(statuses, values, np.where(basic, 0.0, form.cost - matrix.T @ duals))


def solved_by_highs(form):
    rows, columns = form.matrix.shape
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_, lp.col_cost_ = rows, columns, form.cost[:columns]
    lp.col_lower_, lp.row_lower_ = np.split(form.lower, [columns])
    lp.col_upper_, lp.row_upper_ = np.split(form.upper, [columns])
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = form.matrix[1:]
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "presolve": "off", "small_matrix_value": 1e-12}.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    highs.run()
    return highs


def optimum(form):
    """An optimal basic solution, or None if there is none."""
    columns = form.matrix.shape[1]
    if len(form.matrix.value) == 0:
        signs = [form.cost > 0, form.cost < 0]
        statuses = np.select(signs, [AT_LOWER, AT_UPPER], resting_statuses(form)).astype(np.int8)
        statuses[columns:] = BASIC
        if np.isinf(np.where(form.cost > 0, form.lower, form.upper)[form.cost != 0]).any():
            return None
        point = point_of(form, statuses)
        return point if max(violations(form, point), default=0) < 1e-9 else None
    highs = solved_by_highs(form)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    basis, status = highs.getBasis(), highspy.HighsBasisStatus
    place = {status.kBasic: BASIC, status.kLower: AT_LOWER, status.kUpper: AT_UPPER, status.kZero: AT_ZERO}
    statuses = np.array([place[each] for each in (*basis.col_status, *basis.row_status)], np.int8)
    statuses[(form.lower == form.upper) & (statuses != BASIC)] = AT_LOWER
    return point_of(form, statuses)


def violations(form, point):
    """The worst breach of a bound, and the worst price of the wrong sign."""
    statuses, values, prices = point
    outside = np.maximum(form.lower - values, values - form.upper)
    wrong = np.select([statuses == AT_LOWER, statuses == AT_UPPER], [-prices, prices], np.abs(prices))
    return outside.max(initial=0), wrong[form.lower < form.upper].max(initial=0)


def objective(form, point):
    return form.cost @ point.values + form.offset


def check_basic(form, restored, tolerance=1e-7):
    """The restored statuses are a basis, and the restored numbers are its solution, which is returned."""
    exact = point_of(form, restored.statuses)
    for found, wanted in zip(restored[1:], exact[1:], strict=True):
        np.testing.assert_allclose(found, wanted, rtol=0, atol=tolerance * (1 + np.abs(wanted).max(initial=0)))
    return exact


def check_optimal(form, presolved, tolerance=1e-7):
    """The optimum of the reduced model leads back to an optimal basis, with the same objective."""
    reduced = optimum(presolved.form)
    assert reduced is not None
    restored = check_basic(form, presolved.postsolve(reduced), tolerance)
    assert max(violations(form, restored)) < tolerance
    assert objective(presolved.form, reduced) == pytest.approx(objective(form, restored), rel=tolerance, abs=tolerance)
    return restored


def any_basic_point(form, rng):
    """The basic solution after a few random pivots, with the nonbasic variables on random bounds."""
    rows, columns = form.matrix.shape
    matrix, basis = full_matrix(form).toarray(), np.arange(columns, columns + rows)
    for entering in rng.permutation(columns)[: rng.integers(columns + 1) if rows else 0]:
        candidates = np.flatnonzero(np.abs(np.linalg.solve(matrix[:, basis], matrix[:, entering])) > 0.1)
        if len(candidates):
            basis[rng.choice(candidates)] = entering
    statuses = resting_statuses(form)
    statuses[(form.lower < form.upper) & (form.upper < np.inf) & (rng.random(len(statuses)) < 0.5)] = AT_UPPER
    statuses[basis] = BASIC
    return point_of(form, statuses)


def reduced_by(reduction, form, *arguments):
    """The form that one reduction alone leaves, once its undo has been checked on optimal and other bases."""
    lp = PresolveMatrix(form)
    reduction(lp, *arguments)
    presolved = Presolved(form, lp)
    rng = np.random.default_rng(0)
    for _ in range(8):
        check_basic(form, presolved.postsolve(any_basic_point(presolved.form, rng)))
    if optimum(form) is not None:
        check_optimal(form, presolved)
    return presolved.form


def bounds(form):
    return list(zip(form.lower, form.upper, strict=True))
