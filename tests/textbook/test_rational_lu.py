from fractions import Fraction

import numpy as np

from formalsimplex.textbook.rational.lu import RationalLU


def sparse(line):
    return {key: Fraction(int(entry)) for key, entry in enumerate(line) if entry}


def full(vector, size):
    return np.array([vector.get(key, 0) for key in range(size)], object)


def test_it_finds_the_rank_and_solves_both_ways():
    rng, solved = np.random.default_rng(0), 0
    for _ in range(200):
        size = rng.integers(1, 12)
        matrix = rng.integers(-2, 3, (size, size)) * (rng.random((size, size)) < rng.uniform(0.3, 1))
        lu = RationalLU({j: sparse(column) for j, column in enumerate(matrix.T)}, poll=lambda: None)
        assert len(lu.eliminations) == np.linalg.matrix_rank(matrix)
        if len(lu.eliminations) == size:
            right = rng.integers(-3, 4, size)
            x, y = lu.solve(sparse(right)), lu.solve_transposed(sparse(right))
            assert all(x.values()) and all(y.values())
            assert list(matrix.astype(object) @ full(x, size)) == list(right)
            assert list(matrix.T.astype(object) @ full(y, size)) == list(right)
            solved += 1
    assert solved > 100


def test_an_arrow_matrix_gets_no_fill():
    matrix = 3 * np.eye(60, dtype=int)
    matrix[0, 1:] = matrix[1:, 0] = 1
    lu = RationalLU({j: sparse(column) for j, column in enumerate(matrix.T)}, poll=lambda: None)
    assert sum(1 + len(step.rest) + len(step.multiples) for step in lu.eliminations) == np.count_nonzero(matrix)
