"""Choose the order in which `[-H A'; A E]` is eliminated, and say what a factorisation will then cost.

Eliminating all columns first gives the normal equations `A inverse(H) A' + E`. A *dense column* would fill those,
so it is left out of them, and eliminated after the rows: before them, its tiny pivot would swamp theirs. For a tall A
it is better to eliminate the rows first, which gives the *transposed normal equations* `A' inverse(E) A + H`.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Ints
from formalsimplex.linalg.cholesky.dissection import stages_by_dissection
from formalsimplex.linalg.cholesky.graph import Graph, schur_graph
from formalsimplex.linalg.cholesky.minimum_fill import MinimumFill
from formalsimplex.linalg.cholesky.supernodes import Supernodes
from formalsimplex.model.matrix import Matrix

Spend = Callable[[float], None]  # Is told of the work that was done, in about nanoseconds. It may raise to stop.

DENSE_COLUMN, DENSE_TO_MEAN = 80, 5.0  # A dense column has more entries than this, and than this times the mean.
DENSE_NODE = 4.0  # A node with this many times the root of the size as neighbours goes last, unordered.
MAX_PAIRS = 4e8  # Of entries in one column, over all columns. With more, the graph's numbering might overflow.
VISITS_PER_POLL = 4_000_000
# Work for each pair of entries in a column, each visit of the ordering, each flop, and each entry of the factor.
PAIR_WORK, VISIT_WORK, FLOP_WORK, ENTRY_WORK = 1.0, 3.0, 0.03, 5.0
DISSECTION_WORK, DISSECTION_NODE_WORK = 500.0, 5000.0  # For each edge, and each node.
USUAL_FACTORISATIONS = 35
TRANSPOSING_SHARE = 0.7  # The other normal equations are taken if they cost less than this share.
MAX_TRANSPOSED_ROWS = 1.5  # With this many times the rows of the first, they are not tried.
# Transposing, or nested dissection, is tried if all factorisations cost this many times as much as the try.
WORTH_A_TRY, WORTH_DISSECTING = 8.0, 3.2


class Shape(NamedTuple):
    """The normal equations of `matrix`, which is A, or A' if `is_transposed`.

    `pairs` counts the pairs of entries within a column, over the columns that are not dense.
    """

    matrix: Matrix
    transposed: Matrix
    is_transposed: bool
    is_dense_column: Flags
    pairs: float

    def ordering_work(self) -> float:
        """Estimate the work of an ordering, before the graph is known."""
        edges = min(self.pairs, float(self.matrix.shape[0]) ** 2) + len(self.matrix.value)
        return PAIR_WORK * self.pairs + 15.0 * edges + 300.0 * self.matrix.shape[0]

    def linking_rows(self) -> int:
        """Count the rows that can bring fill: those with more than one entry."""
        return int(np.count_nonzero(np.diff(self.transposed.start) > 1))


class Analysis(NamedTuple):
    """An ordering of the graph's nodes, with the cost of its factor. Supernode p begins at `order[first[p]]`."""

    shape: Shape
    graph: Graph
    order: Ints
    first: Ints
    entries: float
    flops: float

    def factorisation_work(self) -> float:
        return FLOP_WORK * self.flops + ENTRY_WORK * self.entries + PAIR_WORK * self.shape.pairs


Analysing = Generator[None, None, Analysis]  # It yields now and then, so that it can be paused.


def shapes_of(matrix: Matrix, transposed: Matrix) -> list[Shape]:
    """Return the usual and the transposed normal equations, the more promising first, less any that are too large.

    The usual ones are the more stable, so the transposed ones come first only if they are clearly smaller.
    """
    of_rows, of_columns = _shape(matrix, transposed, False), _shape(transposed, matrix, True)
    is_tall = 2 * of_columns.ordering_work() < of_rows.ordering_work()
    both = [of_columns, of_rows] if is_tall else [of_rows, of_columns]
    return [shape for shape in both if min(shape.pairs, float(shape.matrix.shape[0]) ** 2) <= MAX_PAIRS]


def first_analysis(shape: Shape, spend: Spend) -> Analysing:
    """Order the normal equations by minimum fill."""
    graph = schur_graph(shape.matrix, shape.transposed, shape.is_dense_column)
    spend(PAIR_WORK * shape.pairs)
    return (yield from _ordered(shape, graph, spend, dissects=False))


class Step(NamedTuple):
    """One more ordering to try, and what that is likely to cost. `take` gives the best analysis so far."""

    work: float
    take: Callable[[Spend], Analysing]


def transposing(best: Analysis, other: Shape) -> Step | None:
    """Return a step that tries the other normal equations within a work limit, or None if that cannot pay."""

    def take(spend: Spend) -> Analysing:
        with suppress(_OverWorkLimit):
            analysis = yield from first_analysis(other, _limited(spend, work_limit))
            if analysis.factorisation_work() < TRANSPOSING_SHARE * best.factorisation_work():
                return analysis
        return best

    work_limit = USUAL_FACTORISATIONS * best.factorisation_work() / WORTH_A_TRY
    may_pay = (
        other.ordering_work() < work_limit and other.linking_rows() < MAX_TRANSPOSED_ROWS * best.shape.linking_rows()
    )
    return Step(other.ordering_work(), take) if may_pay else None


def dissecting(best: Analysis) -> Step | None:
    """Return a step that tries nested dissection, or None if that cannot pay."""

    def take(spend: Spend) -> Analysing:
        dissected = yield from _ordered(best.shape, best.graph, spend, dissects=True)
        return min(best, dissected, key=Analysis.factorisation_work)

    work = DISSECTION_WORK * best.graph.edges + DISSECTION_NODE_WORK * best.graph.size
    return Step(work, take) if USUAL_FACTORISATIONS * FLOP_WORK * best.flops > WORTH_DISSECTING * work else None


class _OverWorkLimit(Exception):
    """An ordering has passed its work limit. Such a one has much fill, and would not have been chosen."""


def _limited(spend: Spend, work_limit: float) -> Spend:
    def within(work: float) -> None:
        nonlocal work_limit
        spend(work)
        if (work_limit := work_limit - work) < 0:
            raise _OverWorkLimit

    return within


def _shape(matrix: Matrix, transposed: Matrix, is_transposed: bool) -> Shape:
    lengths = np.diff(matrix.start).astype(np.float64)
    is_dense = lengths > max(DENSE_COLUMN, DENSE_TO_MEAN * len(matrix.value) / max(len(lengths), 1))
    return Shape(matrix, transposed, is_transposed, is_dense.view(np.int8), float((lengths[~is_dense] ** 2).sum()))


def _ordered(shape: Shape, graph: Graph, spend: Spend, *, dissects: bool) -> Analysing:
    is_dense = np.diff(graph.start) > max(
        DENSE_NODE * graph.size**0.5, DENSE_TO_MEAN * graph.edges / max(graph.size, 1)
    )
    sparse, dense = (np.flatnonzero(which).astype(np.int32) for which in (~is_dense, is_dense))
    part = graph.part(sparse, np.full(graph.size, -1, np.int32)) if len(dense) else graph
    stage = stages_by_dissection(part, spend) if dissects else np.zeros(part.size, np.int32)
    stage[sparse >= shape.matrix.shape[0]] = stage.max(initial=0) + 1
    ordering = MinimumFill(part, stage)
    is_done = False
    while not is_done:
        before, is_done = ordering.work, ordering.advance(VISITS_PER_POLL)
        spend(VISIT_WORK * (ordering.work - before))
        yield
    order = np.concatenate((sparse.take(np.asarray(ordering.order)), dense))
    ends = np.asarray(ordering.block_end)[: ordering.blocks]
    first = np.concatenate(([0], ends, [graph.size] if len(dense) else [])).astype(np.int32)
    width, below = np.diff(first).astype(np.float64), np.asarray(Supernodes(graph, order, first).below, np.float64)
    entries, flops = width @ ((width + 1) / 2 + below), width @ (width * width / 3 + below * (width + below))
    return Analysis(shape, graph, order, first, float(entries), float(flops))
