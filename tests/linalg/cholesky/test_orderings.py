"""Minimum fill, nested dissection, and the choice among the normal equations."""

import numpy as np
import pytest
from cholesky_models import (
    adjacency,
    analysed,
    graph_of,
    grid,
    ignore,
    pattern_of_factor,
    scattered,
    shape_of,
    taken,
)

from formalsimplex.linalg.cholesky.analysis import dissecting, shapes_of, transposing
from formalsimplex.linalg.cholesky.dissection import MAX_DEPTH, stages_by_dissection
from formalsimplex.linalg.cholesky.minimum_fill import MinimumFill
from formalsimplex.linalg.cholesky.separator import separator_of

SEPARATOR = 2


def minimum_fill_order(graph, stage=None, visits=10**9):
    ordering = MinimumFill(graph, np.zeros(graph.size, np.int32) if stage is None else stage)
    while not ordering.advance(visits):
        pass
    order = np.asarray(ordering.order)
    assert sorted(order) == list(range(graph.size))
    return order


def test_a_tree_gets_no_fill():
    random, adjacent = np.random.default_rng(0), np.zeros((200, 200), bool)
    adjacent[np.arange(1, 200), random.integers(0, np.arange(1, 200))] = True
    graph = graph_of(adjacent | adjacent.T)
    assert pattern_of_factor(graph, minimum_fill_order(graph)).sum() == 200 + 199


def test_a_grid_gets_half_the_fill_of_its_band():
    graph = analysed(grid(24)).graph
    ours, band = (pattern_of_factor(graph, order).sum() for order in (minimum_fill_order(graph), np.arange(graph.size)))
    assert ours < band / 2


def test_pauses_do_not_change_the_order():
    graph = analysed(grid(15)).graph
    assert np.array_equal(minimum_fill_order(graph, visits=1), minimum_fill_order(graph))


def test_nodes_are_eliminated_by_rising_stage():
    graph = analysed(grid(15)).graph
    stage = np.random.default_rng(0).choice([0, 1, 4], graph.size).astype(np.int32)
    assert (np.diff(stage[minimum_fill_order(graph, stage)]) >= 0).all()


def test_a_separator_is_small_and_parts_a_grid_evenly():
    graph = analysed(grid(30)).graph
    side = separator_of(graph)
    assert not adjacency(graph)[np.ix_(side == 0, side == 1)].any()
    assert np.sum(side == SEPARATOR) <= 33 and min(np.sum(side == 0), np.sum(side == 1)) > 0.33 * graph.size


def test_two_components_need_no_separator():
    graph = graph_of(np.kron(np.eye(2, dtype=bool), adjacency(analysed(grid(12)).graph)))
    assert np.bincount(separator_of(graph)).tolist() == [144, 144]


def test_dissection_parts_the_halves_again():
    graph, spent = analysed(grid(40)).graph, []
    sizes = np.bincount(stages_by_dissection(graph, spent.append))
    assert 0 < sizes[MAX_DEPTH] <= 44 and 0 < sizes[MAX_DEPTH - 1] <= 66 and sizes[0] > 0.8 * graph.size
    assert len(spent) >= 7


def test_dissection_is_tried_where_it_pays():
    assert dissecting(analysed(grid(20))) is None
    by_fill = analysed(grid(26, 3))
    dissected = taken(dissecting(by_fill).take(ignore))
    assert dissected.flops < 0.97 * by_fill.flops
    assert np.array_equal(np.sort(dissected.order), np.arange(26**3))


@pytest.mark.parametrize("seed", range(5))
def test_the_analysis_counts_the_entries_of_the_factor(seed):
    analysis = analysed(scattered(seed, 90, 150, 0.02))
    assert analysis.entries == pattern_of_factor(analysis.graph, analysis.order).sum()


def test_dense_columns_stay_out_of_the_normal_equations_and_go_last():
    matrix = scattered(0, 200, 300, 0.005, dense_columns=3)
    analysis, pattern = analysed(matrix), matrix.toarray() != 0
    assert np.flatnonzero(analysis.shape.is_dense_column).tolist() == [0, 1, 2]
    expected = np.block(
        [[pattern[:, 3:] @ pattern[:, 3:].T, pattern[:, :3]], [pattern[:, :3].T, np.eye(3, dtype=bool)]]
    )
    assert np.array_equal(adjacency(analysis.graph), expected & ~np.eye(203, dtype=bool))
    assert sorted(analysis.order[-3:]) == [200, 201, 202] and analysis.entries < 2000


def test_a_tall_matrix_gets_the_transposed_normal_equations():
    tall = scattered(0, 600, 20, 0.5)
    assert [shape.is_transposed for shape in shapes_of(tall, tall.transposed())] == [True, False]
    assert [shape.is_transposed for shape in shapes_of(tall.transposed(), tall)] == [False, True]
    assert taken(transposing(analysed(tall), shape_of(tall, True)).take(ignore)).shape.is_transposed
    assert transposing(analysed(tall, True), shape_of(tall)) is None
