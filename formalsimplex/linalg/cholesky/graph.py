"""The pattern of a symmetric matrix, as a graph."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.workspace import grown
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, GivenInts, Ints
    from formalsimplex.base.workspace import spare_ints, zero_ints


class Graph:
    """Node i has the neighbours `neighbour[start[i]:start[i + 1]]`, among which it is not itself."""

    def __init__(self, start: Ints, neighbour: Ints) -> None:
        self.start, self.neighbour, self.size = start, neighbour, len(start) - 1
        self.edges = self.start[self.size]  # Each is counted from both its ends.

    def degree(self, i: int) -> int:
        return int(self.start[i + 1] - self.start[i])

    def part(self, nodes: Ints, number: Ints) -> Graph:
        """Return the subgraph on these nodes. `number` is a workspace that holds -1 everywhere, before and after."""
        start, most = zero_ints(len(nodes) + 1), 1
        for k in range(len(nodes)):
            number[nodes[k]] = k
            most += self.degree(nodes[k])
        neighbour, count = spare_ints(most), 0
        for k in range(len(nodes)):
            for at in range(self.start[nodes[k]], self.start[nodes[k] + 1]):
                neighbour[count] = number[self.neighbour[at]]
                count += 1 if neighbour[count] >= 0 else 0
            start[k + 1] = count
        for k in range(len(nodes)):
            number[nodes[k]] = -1
        return Graph(start, neighbour)


def schur_graph(matrix: Matrix, transposed: Matrix, is_dense_column: Flags) -> Graph:
    """Return the graph of `[H M'; M E]` once the sparse columns are eliminated, each of which joins all its rows.

    The nodes are the rows of M, and then the dense columns.
    """
    rows, dense = matrix.shape[0], np.flatnonzero(is_dense_column).astype(np.int32)
    column_start, row, row_start, column = matrix.start, matrix.row, transposed.start, transposed.row
    node_of = (np.cumsum(is_dense_column, dtype=np.int32) + (rows - 1)).astype(np.int32)
    start, seen, count = zero_ints(rows + len(dense) + 1), zero_ints(rows), 0
    neighbour = spare_ints(4 * len(row) + rows + len(dense) + 1)
    for i in range(rows):
        if count + len(start) > len(neighbour):
            neighbour = grown(neighbour, 2 * len(neighbour) + len(start))
        seen[i] = i + 1
        for at in range(row_start[i], row_start[i + 1]):
            j = column[at]
            if is_dense_column[j]:
                neighbour[count] = node_of[j]
                count += 1
            else:
                count = _add_unseen(row, column_start[j], column_start[j + 1], seen, i + 1, neighbour, count)
        start[i + 1] = count
    links = matrix.with_columns(np.asarray(dense, np.intp))
    np.asarray(start)[rows + 1 :] = count + links.start[1:]
    return Graph(start, np.concatenate((np.asarray(neighbour)[:count], links.row)))


def _add_unseen(row: GivenInts, first: int, last: int, seen: Ints, stamp: int, neighbour: Ints, count: int) -> int:
    for k in range(first, last):
        neighbour[count] = row[k]
        count += 1 if seen[row[k]] != stamp else 0
        seen[row[k]] = stamp
    return count
