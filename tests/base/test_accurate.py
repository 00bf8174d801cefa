"""The accurate sums rest on a C library's `fma`, and on a compiler that rounds each operation as it is written."""

from fractions import Fraction

import numpy as np
import pytest

from formalsimplex.base.accurate import add_row_sums_accurately, subtract_column_sums_accurately

COUNT = 2000


@pytest.mark.parametrize("scale", [1.0, 1e-140, 1e290])
def test_the_rounding_error_of_a_product_is_found_exactly(scale):
    a, b = np.random.default_rng(0).normal(size=(2, COUNT)) * [[scale], [1.0]]
    errors = [float(Fraction(p) * Fraction(q) - Fraction(p * q)) for p, q in zip(a, b, strict=True)]
    start = np.arange(COUNT + 1, dtype=np.int32)
    by_rows, by_columns = -(a * b), a * b
    add_row_sums_accurately(start, start[:-1], a, b, by_rows)
    subtract_column_sums_accurately(start, start[:-1], a, b, by_columns)
    assert by_rows.tolist() == (-by_columns).tolist() == errors


def test_a_sum_that_cancels_keeps_twice_the_digits():
    a, b = np.random.default_rng(1).normal(size=(2, COUNT))
    total = np.array([a @ b])
    exact = Fraction(total[0]) - sum(Fraction(p) * Fraction(q) for p, q in zip(a, b, strict=True))
    subtract_column_sums_accurately(np.array([0, COUNT], np.int32), np.arange(COUNT, dtype=np.int32), a, b, total)
    assert abs(Fraction(total[0]) - exact) < 1e-26 < 1e-18 < abs(exact)
