"""Outside opinions on an answer: HiGHS, and a check of certificates that shares nothing with the product's."""

from fractions import Fraction

import numpy as np
import pytest

TOLERANCE = 1e-6


def highs_of(model, **options):
    """HiGHS, after it has solved the model."""
    highspy = pytest.importorskip("highspy", reason="HiGHS is the oracle of this test")
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.cost, model.lower, model.upper
    lp.row_lower_, lp.row_upper_, lp.offset_ = model.row_lower, model.row_upper, model.offset
    lp.sense_ = highspy.ObjSense.kMaximize if model.sense == "maximize" else highspy.ObjSense.kMinimize
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model.matrix[1:]
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": 60.0, **options}.items():
        highs.setOptionValue(option, value)
    highs.passModel(lp)
    highs.run()
    return highs


def highs_verdict(model, **options):
    highs = highs_of(model, **options)
    return highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getObjectiveValue()


def is_proven(result):
    vector = result.certificate and result.certificate.vector
    return _Judge(result.model, float, TOLERANCE).accepts(
        result.status, result.objective, result.x, result.duals, vector
    )


def is_proven_exactly(result):
    exact = result.exact
    judge = _Judge(result.model, lambda value: value if np.isinf(value) else Fraction(repr(value)), 0)
    return judge.accepts(result.status, exact.objective, exact.x, exact.duals, exact.certificate)


class _Judge:
    """Weak duality on the dense matrix [I; A], in floats or in fractions."""

    def __init__(self, model, number, tolerance):
        convert = np.vectorize(lambda value: number(float(value)), otypes=[float if tolerance else object])
        self.table = convert(np.vstack((np.eye(model.columns), model.matrix.toarray())))
        self.lower = convert(np.r_[model.lower, model.row_lower])
        self.upper = convert(np.r_[model.upper, model.row_upper])
        self.sign = -1 if model.sense == "maximize" else 1
        self.cost, self.offset, self.tolerance = convert(model.cost), number(model.offset), tolerance

    def accepts(self, status, objective, x, duals, vector):
        if status == "infeasible":
            y = np.array(vector)
            return self.least(0 * self.cost, y, abs(y).max() / 1000) > 0
        if status not in ("optimal", "unbounded") or not self.is_feasible(np.array(x)):
            return False
        if status == "unbounded":
            return self.is_ray(np.array(vector))
        value, least = self.cost @ x, self.sign * self.least(self.sign * self.cost, self.sign * np.array(duals), 1)
        return max(abs(value + self.offset - objective), abs(value - least)) <= self.tolerance * (1 + abs(objective))

    def is_feasible(self, x):
        z, allowed = self.table @ x, self.tolerance * (1 + abs(self.table) @ abs(x) / 1000)
        return (z >= self.lower - allowed).all() and (z <= self.upper + allowed).all()

    def is_ray(self, ray):
        way = self.table @ ray
        meets_a_bound = np.where(way > 0, self.upper < np.inf, self.lower > -np.inf)
        return (abs(way)[meets_a_bound] <= self.tolerance * abs(ray).max()).all() and self.sign * self.cost @ ray < 0

    def least(self, cost, y, floor):
        """The lower bound on cost'x that the multipliers prove."""
        matrix = self.table[len(cost) :]
        prices = np.r_[cost - y @ matrix, y]
        sizes = floor + np.r_[abs(cost) + abs(y) @ abs(matrix), abs(y)]
        limits = np.where(prices > 0, self.lower, self.upper)
        counted = (abs(limits) < np.inf) | (abs(prices) > self.tolerance * sizes)
        return prices[counted] @ limits[counted]
