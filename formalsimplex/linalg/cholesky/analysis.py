"""Choose the order in which `[-H A'; A E]` is eliminated, and say what a factorisation will then cost.

Eliminating all columns first gives the normal equations `A inverse(H) A' + E`. A long column would fill those, so it is
*kept*, and eliminated after the rows: before them, its tiny pivot would swamp theirs.
For a tall A it is better to eliminate the rows first, which is the same for A'.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.linalg.cholesky.dissection import stages_by_dissection
from formalsimplex.linalg.cholesky.graph import Graph, schur_graph
from formalsimplex.linalg.cholesky.minimum_fill import MinimumFill
from formalsimplex.linalg.cholesky.supernodes import Panels
from formalsimplex.model.matrix import Matrix

Spend = Callable[[float], None]  # Is told of the work that was done, in about nanoseconds. It may raise to stop.

LONG_COLUMN, LONG_TO_MEAN = 80, 5.0  # A column is kept if it has more entries than this, and than this times the mean.
DENSE_NODE = (
    10.0  # A node with this many times the root of the size as neighbours goes last, which spares the ordering.
)
MAX_PAIRS = 4e8  # Of entries in one column, over all columns. With more, the graph's numbering might overflow.
VISITS_PER_LOOK = 4_000_000
# Work for each pair of entries in a column, each visit of the ordering, each flop, and each entry of the factor.
PAIR_WORK, VISIT_WORK, FLOP_WORK, ENTRY_WORK = 1.0, 3.0, 0.03, 5.0
DISSECTION_WORK, DISSECTION_NODE_WORK = 200.0, 2000.0  # For each edge, and each node.
USUAL_FACTORISATIONS = 35
TURNING_SHARE = 0.7  # A second shape is taken if it costs less than this share.
WORTH_A_TRY = 8.0  # Another ordering is tried if all factorisations cost this many times as much as that would.


class Shape(NamedTuple):
    """`matrix` is A, or A' if `is_transposed`. `pairs` counts the pairs of entries in the columns that are not kept."""

    matrix: Matrix
    transposed: Matrix
    is_transposed: bool
    is_kept: Flags
    pairs: float

    def ordering_work(self) -> float:
        """A guess, before the graph is known."""
        edges = min(self.pairs, float(self.matrix.shape[0]) ** 2) + len(self.matrix.value)
        return PAIR_WORK * self.pairs + 15.0 * edges + 300.0 * self.matrix.shape[0]


class Analysis(NamedTuple):
    """`order` lists the nodes of the shape's graph, and `first` the first of each block with one pattern."""

    shape: Shape
    graph: Graph
    order: Ints
    first: Ints
    entries: float
    flops: float

    def factorisation_work(self) -> float:
        return FLOP_WORK * self.flops + ENTRY_WORK * self.entries + PAIR_WORK * self.shape.pairs


def shapes_of(matrix: Matrix, transposed: Matrix) -> list[Shape]:
    """The more promising first. The normal equations are the more stable, so the other must be clearly smaller."""
    usual, turned = _shape(matrix, transposed, False), _shape(transposed, matrix, True)
    both = [turned, usual] if 2 * turned.ordering_work() < usual.ordering_work() else [usual, turned]
    return [shape for shape in both if min(shape.pairs, float(shape.matrix.shape[0]) ** 2) <= MAX_PAIRS]


def first_analysis(shape: Shape, spend: Spend) -> Analysis:
    graph = schur_graph(shape.matrix, shape.transposed, shape.is_kept)
    spend(PAIR_WORK * shape.pairs)
    return _ordered(shape, graph, spend, dissects=False)


def best_analysis(first: Analysis, others: list[Shape], spend: Spend) -> Analysis:
    """Try the other shape, and nested dissection, where that may pay."""
    best = first
    for shape in _worth_a_try(first, others):
        other = first_analysis(shape, spend)
        best = other if other.factorisation_work() < TURNING_SHARE * best.factorisation_work() else best
    if _is_worth_dissecting(best):
        best = min(best, _ordered(best.shape, best.graph, spend, dissects=True), key=Analysis.factorisation_work)
    return best


def further_work(first: Analysis, others: list[Shape]) -> float:
    """What `best_analysis` is likely to cost."""
    dissection = _dissection_work(first.graph) if _is_worth_dissecting(first) else 0.0
    return dissection + sum(shape.ordering_work() for shape in _worth_a_try(first, others))


def _worth_a_try(first: Analysis, others: list[Shape]) -> list[Shape]:
    at_stake = USUAL_FACTORISATIONS * first.factorisation_work()
    return [shape for shape in others if at_stake > WORTH_A_TRY * shape.ordering_work()]


def _is_worth_dissecting(analysis: Analysis) -> bool:
    return USUAL_FACTORISATIONS * FLOP_WORK * analysis.flops > WORTH_A_TRY * _dissection_work(analysis.graph)


def _dissection_work(graph: Graph) -> float:
    return float(DISSECTION_WORK * graph.edges + DISSECTION_NODE_WORK * graph.size)


def _shape(matrix: Matrix, transposed: Matrix, is_transposed: bool) -> Shape:
    lengths = np.diff(matrix.start).astype(np.float64)
    is_kept = lengths > max(LONG_COLUMN, LONG_TO_MEAN * len(matrix.value) / max(len(lengths), 1))
    return Shape(matrix, transposed, is_transposed, is_kept.view(np.int8), float((lengths[~is_kept] ** 2).sum()))


def _ordered(shape: Shape, graph: Graph, spend: Spend, *, dissects: bool) -> Analysis:
    is_dense = np.diff(graph.start) > max(DENSE_NODE * graph.size**0.5, LONG_TO_MEAN * graph.edges / max(graph.size, 1))
    sparse, dense = (np.flatnonzero(which).astype(np.int32) for which in (~is_dense, is_dense))
    part = graph.part(sparse, np.full(graph.size, -1, np.int32)) if len(dense) else graph
    stage = stages_by_dissection(part, spend) if dissects else np.zeros(part.size, np.int32)
    stage[sparse >= shape.matrix.shape[0]] = stage.max(initial=0) + 1
    ordering = MinimumFill(part, stage)
    is_done = False
    while not is_done:
        before, is_done = ordering.work, ordering.advance(VISITS_PER_LOOK)
        spend(VISIT_WORK * (ordering.work - before))
    order = np.concatenate((sparse.take(np.asarray(ordering.order)), dense))
    ends = np.asarray(ordering.block_end)[: ordering.blocks]
    first = np.concatenate(([0], ends, [graph.size] if len(dense) else [])).astype(np.int32)
    width, below = np.diff(first).astype(np.float64), np.asarray(Panels(graph, order, first).below, np.float64)
    entries, flops = width @ ((width + 1) / 2 + below), width @ (width * width / 3 + below * (width + below))
    return Analysis(shape, graph, order, first, float(entries), float(flops))
