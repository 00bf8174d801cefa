"""What any multipliers prove of the optimum, for a solve that was stopped.

As in strict.py, the objective cannot be below `p'limit`. A reduced cost that calls for an absent bound would make that
infinite. But the rows often imply such a bound, and then a small wrong reduced cost only costs a little.
"""

from __future__ import annotations

from math import inf

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import IMPLIED_MARGIN, ROUND_OFF, STRICT_SHARE
from formalsimplex.model.standard_form import StandardForm

MAX_ROUNDS = 5  # Of passing bounds on from row to row.
MAX_VISITS = 1_000_000  # To nonzeros, in all rounds after the first. A time limit has already run out.


@np.errstate(all="ignore")
def dual_bound(form: StandardForm, duals: Reals) -> float:
    """A value that the minimum is not below, or `-inf`. It is as sure as an optimum with a strict proof."""
    matrix, n = form.matrix, form.matrix.shape[1]
    duals = np.where(np.isfinite(np.where(duals > 0, form.lower[n:], form.upper[n:])), duals, 0.0)
    terms, column = matrix.value * duals[matrix.row], matrix.entry_columns()
    weights = np.concatenate((form.cost[:n] - np.bincount(column, terms, n), duals))
    sizes = np.concatenate((np.abs(form.cost[:n]) + np.bincount(column, np.abs(terms), n), np.abs(duals)))
    lower, upper, counts = form.lower, form.upper, np.abs(weights) > STRICT_SHARE * sizes
    for rounds_left in range(min(MAX_ROUNDS, 1 + MAX_VISITS // (len(terms) + 1)), -1, -1):
        limits = np.where(weights > 0, lower, upper)
        if np.isfinite(limits[counts]).all():
            limits[np.isinf(limits)] = 0.0
            bound = float(weights @ limits - ROUND_OFF * (sizes @ np.abs(limits))) + form.offset
            return bound if abs(bound) < inf else -inf
        if not rounds_left:
            break
        absent = np.count_nonzero(np.isinf(lower)) + np.count_nonzero(np.isinf(upper))
        lower, upper = _with_implied_bounds(form, lower, upper)
        if np.count_nonzero(np.isinf(lower)) + np.count_nonzero(np.isinf(upper)) == absent:
            break
    return -inf


def _with_implied_bounds(form: StandardForm, lower: Reals, upper: Reals) -> tuple[Reals, Reals]:
    """A term is at most its row's upper bound less the least that the others can be. Likewise with signs turned."""
    (rows, n), row, column = form.matrix.shape, form.matrix.row, form.matrix.entry_columns()
    new_lower, new_upper = lower.copy(), upper.copy()
    for value, most in ((form.matrix.value, upper[n:]), (-form.matrix.value, -lower[n:])):
        least = value * np.where(value > 0, lower[column], upper[column])
        is_open = np.isinf(least)
        least[is_open] = 0.0
        margin = IMPLIED_MARGIN * (np.bincount(row, np.abs(least), rows) + np.abs(most))
        slack = most - np.bincount(row, least, rows) + margin
        implied = np.where(np.bincount(row, is_open, rows)[row] > is_open, inf, slack[row] + least) / value
        np.minimum.at(new_upper, column[value > 0], implied[value > 0])
        np.maximum.at(new_lower, column[value < 0], implied[value < 0])
    return new_lower, new_upper
