"""The symbolic factorisation, against elimination on a full table."""

import numpy as np
import pytest
from cholesky_models import analysed, grid, pattern_of_factor, scattered

from formalsimplex.linalg.cholesky.schedule import tasks_of
from formalsimplex.linalg.cholesky.supernodes import Supernodes

MATRICES = {"grid": grid(20), "forest": scattered(0, 150, 100, 0.01), "filled": scattered(1, 300, 500, 0.02)}


@pytest.fixture(params=MATRICES)
def analysis(request):
    return analysed(MATRICES[request.param])


def supernodes_of(analysis):
    return Supernodes(analysis.graph, analysis.order, analysis.first)


def stored_pattern(supernodes):
    supernodes.list_rows()
    first, start, row = map(np.asarray, (supernodes.first, supernodes.row_start, supernodes.row))
    stored = np.zeros((first[-1], first[-1]), bool)
    for p in range(supernodes.count):
        rows = row[start[p] : start[p + 1]]
        assert (np.diff(rows) > 0).all()
        stored[rows, first[p] : first[p + 1]] = True
    return np.tril(stored)


def test_the_supernodes_hold_just_the_pattern_of_the_factor(analysis):
    assert np.array_equal(stored_pattern(supernodes_of(analysis)), pattern_of_factor(analysis.graph, analysis.order))


def test_relaxed_supernodes_are_fewer_and_narrow_and_cover_the_factor(analysis):
    relaxed = supernodes_of(analysis).relaxed()
    needed, stored = pattern_of_factor(analysis.graph, np.asarray(relaxed.order)), stored_pattern(relaxed)
    assert relaxed.count < len(analysis.first) - 1 and np.diff(relaxed.first).max() <= 128
    assert needed.sum() == analysis.entries and stored[needed].all() and stored.sum() < 2 * needed.sum()


def test_the_tasks_take_each_supernode_once_and_before_its_parent(analysis):
    relaxed = supernodes_of(analysis).relaxed()
    taken = [p for first, last in zip(*tasks_of(relaxed), strict=True) for p in range(first, last + 1)]
    assert sorted(taken) == list(range(relaxed.count))
    assert all(parent < 0 or taken.index(p) < taken.index(parent) for p, parent in enumerate(relaxed.parent))
