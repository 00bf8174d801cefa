import numpy as np
import pytest

from formalsimplex.io import pieces
from formalsimplex.io.pieces import Pieces
from formalsimplex.io.spelling import numeral


def sample_floats(count, seed):
    chance = np.random.default_rng(seed)
    sizes = 10 ** chance.uniform(-6, 18, count)
    edges = np.concatenate((2.0 ** np.arange(-20, 60), 10.0 ** np.arange(-6, 18), [0, 5e-324, 1.797e308]))
    short = [float(f"{size:.{digits}g}") for size, digits in zip(sizes, chance.integers(1, 17, count), strict=True)]
    dyadic = chance.integers(1, 2**53, count) / 2.0 ** chance.integers(0, 60, count)
    values = np.concatenate((sizes, short, dyadic, edges, np.nextafter(edges, 0), np.nextafter(edges, np.inf)))
    return np.append(values * chance.choice((-1, 1), len(values)), [-np.inf, -0.0, -2.2250738585072014e-308])


def test_numbers_are_spelled_as_python_spells_them():
    values, pool = sample_floats(3000, 0), Pieces()
    assert "\n".join(pool.lines(pool.numerals(values))).split("\n") == list(map(numeral, values.tolist()))


@pytest.mark.parametrize("block", [1, 2, 100])
def test_blocks_end_with_their_lines(block, monkeypatch):
    monkeypatch.setattr(pieces, "BLOCK", block)
    pool = Pieces()
    lines = pool.lines("-", pool.words(["a", "é", "", "d", "e"]), starts_line=np.array([1, 0, 1, 1, 0]))
    assert "\n".join(lines) == "-a-é\n-\n-d-e"
