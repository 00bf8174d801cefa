"""Mending the last digits of a postsolved optimum."""

from math import inf

import numpy as np
import pytest
from presolve_oracle import FREE, form_of

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.model.standard_form import Point
from formalsimplex.prepare.presolve.lost_digits import with_digits_mended
from formalsimplex.proof.strict import strict_check

# The first and the second unknown are equal, and so are the second and the third, which is 1/3. The last line has
# large terms, and gives the first with few digits.
TABLE = np.array([[1, -1, 0, 0], [0, 1, -1, 0], [0, 0, 3, 0], [1, 0, 0, 1]])
SIDES = np.array([0, 0, 1, 1e6])
STATUSES = np.array([BASIC] * 4 + [AT_LOWER] * 4, np.int8)


def unknowns(error):
    return np.array([1 / 3 + error, 1 / 3 + error, 1 / 3, 1e6 - 1 / 3])


def with_coarse_values(error):
    form = form_of(np.zeros(4), TABLE, np.column_stack((SIDES, SIDES)), [FREE] * 4)
    return form, Point(STATUSES, np.append(unknowns(error), SIDES), np.zeros(8))


def with_coarse_duals(error):
    form = form_of(SIDES, TABLE.T, [(0, 0)] * 4, [(-1, inf)] * 2 + [FREE] * 2)
    return form, Point(STATUSES, np.zeros(8), np.append(np.zeros(4), unknowns(error)))


def is_accepted(form, point):
    return strict_check(form).optimum(point.values[:4], point.reduced_costs[4:])


@pytest.mark.parametrize("coarse", [with_coarse_values, with_coarse_duals])
def test_lost_digits_are_mended_along_a_chain(coarse):
    form, point = coarse(1e-11)
    assert not is_accepted(form, point)
    assert is_accepted(form, with_digits_mended(form, point))


@pytest.mark.parametrize("coarse", [with_coarse_values, with_coarse_duals])
@pytest.mark.parametrize("error", [0, 1e-3])
def test_what_is_right_or_plainly_wrong_is_left_alone(coarse, error):
    form, point = coarse(error)
    assert all(map(np.array_equal, with_digits_mended(form, point), point))
