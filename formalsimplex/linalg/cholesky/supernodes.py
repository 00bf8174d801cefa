"""The symbolic factorisation: where L has entries, in *supernodes* of columns that share one pattern.

Row i of L has an entry in each supernode on the paths that lead, in the elimination tree, from the matrix's own entries
in that row up to i. Walking those paths gives the tree, and then the patterns in rising order. Small supernodes are
merged with their parents at the cost of some zeros, since a dense kernel is quicker than the bookkeeping.

J. W. H. Liu, "The role of elimination trees in sparse factorization", SIAM Journal on Matrix Analysis and Applications
11 (1990), 134-172. C. Ashcraft and R. Grimes, "The influence of relaxed supernode partitions on the multifrontal
method", ACM Transactions on Mathematical Software 15 (1989), 291-309.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import spare_ints, zero_ints
    from formalsimplex.linalg.cholesky.graph import Graph

NONE = -1
MAX_WIDTH = 128  # The packed operand of an update then stays in the second cache.
FREE_ZEROS, ZERO_SHARE = 24.0, 0.06  # A merged supernode may hold this many zeros, and this share of its entries.


class Supernodes:
    """The supernodes of L and their elimination tree. Node `order[k]` is column k.

    Supernode p has the columns from `first[p]`, and `below[p]` rows under its diagonal block.
    """

    def __init__(self, graph: Graph, order: Ints, first: Ints) -> None:
        self.graph, self.order, self.first, self.count = graph, order, first, len(first) - 1
        self.position, self.supernode_of = spare_ints(self.graph.size), spare_ints(self.graph.size)
        for p in range(self.count):
            for k in range(self.first[p], self.first[p + 1]):
                self.position[self.order[k]], self.supernode_of[k] = k, p
        self.parent, self.below = np.full(self.count, NONE, np.int32), zero_ints(self.count)
        self.row_start, self.row = np.zeros(self.count + 1, np.int64), spare_ints(0)
        self.walk_rows()

    def width(self, p: int) -> int:
        return int(self.first[p + 1] - self.first[p])

    def walk_rows(self) -> None:
        """Count the rows of each supernode, and list them if there is room."""
        reached_by, lists = zero_ints(self.count), len(self.row) > 0
        self.below[:] = 0
        for i in range(self.graph.size):
            own, node = self.supernode_of[i], self.order[i]
            for at in range(self.graph.start[node], self.graph.start[node + 1]):
                p = self.supernode_of[self.position[self.graph.neighbour[at]]]
                while p < own and reached_by[p] != i + 1:
                    if lists:
                        self.row[self.row_start[p] + self.width(p) + self.below[p]] = i
                    reached_by[p], self.below[p] = i + 1, self.below[p] + 1
                    if self.parent[p] == NONE:
                        self.parent[p] = own
                    p = self.parent[p]

    def list_rows(self) -> None:
        """List the rows of each supernode p in `row[row_start[p]:row_start[p + 1]]`, its own columns first."""
        for p in range(self.count):
            self.row_start[p + 1] = self.row_start[p] + self.width(p) + self.below[p]
        self.row = spare_ints(self.row_start[self.count])
        for p in range(self.count):
            for k in range(self.width(p)):
                self.row[self.row_start[p] + k] = self.first[p] + k
        self.walk_rows()
        self.graph = Graph(zero_ints(1), zero_ints(0))  # It is as large as the matrix, and no longer needed.

    def relaxed(self) -> Supernodes:
        """Return new supernodes, with small ones merged, wide ones cut, and each subtree's columns together."""
        host, width = spare_ints(self.count), spare_ints(self.count)
        self.merge_into_parents(host, width)
        start, order = self.postorder(host, width), spare_ints(self.graph.size)
        begins = np.zeros(self.graph.size + 1, np.int32)
        for p in range(self.count):
            if host[p] == p:
                pieces = (width[p] - 1) // (MAX_WIDTH - 8) + 1
                for piece in range(pieces):
                    begins[start[p] + piece * width[p] // pieces // 8 * 8] = 1
        for p in range(self.count):
            for k in range(self.first[p], self.first[p + 1]):
                order[start[host[p]]] = self.order[k]
                start[host[p]] += 1
        begins[self.graph.size] = 1
        return Supernodes(self.graph, order, np.flatnonzero(begins).astype(np.int32))

    def merge_into_parents(self, host: Ints, width: Ints) -> None:
        """Merge where few zeros come of it. `host` gets the supernode that each joins, `width` a host's new width."""
        zeros = np.zeros(self.count)
        for p in range(self.count):
            host[p], width[p] = p, self.width(p)
        for p in range(self.count):
            up = self.parent[p]
            if up != NONE:
                more = zeros[p] + zeros[up] + 1.0 * width[p] * (width[up] + self.below[up] - self.below[p])
                joint = 1.0 * (width[p] + width[up])
                if more <= FREE_ZEROS + ZERO_SHARE * joint * (joint / 2.0 + self.below[up]):
                    host[p], width[up], zeros[up] = up, width[up] + width[p], more
        for p in range(self.count - 1, -1, -1):
            host[p] = host[host[p]]

    def postorder(self, host: Ints, width: Ints) -> Ints:
        """Return the first column of each host, in an order that puts it just after all its descendants."""
        size, end, start, top = zero_ints(self.count), zero_ints(self.count), zero_ints(self.count), self.graph.size
        for p in range(self.count):
            if host[p] == p:
                size[p] += width[p]
                if self.parent[p] != NONE:
                    size[host[self.parent[p]]] += size[p]
        for p in range(self.count - 1, -1, -1):
            if host[p] == p and self.parent[p] == NONE:
                start[p], top = top - width[p], top - size[p]
            elif host[p] == p:
                start[p] = end[host[self.parent[p]]] - width[p]
                end[host[self.parent[p]]] -= size[p]
            end[p] = start[p]
        return start

    def group_subtrees(self, work: Reals, small: float, first: Ints, height: Ints) -> None:
        """Group supernodes that are in postorder: each run of small subtrees together, and each other one alone.

        `first` gets a group's first supernode at its last, and -1 elsewhere. `height` exceeds that of any group below.
        """
        begun, gathered = 0, 0.0
        total = np.array(work)
        for p in range(self.count):
            up = self.parent[p]
            if up != NONE:
                total[up] += total[p]
        for p in range(self.count):
            up, first[p] = self.parent[p], NONE
            gathered += work[p]
            is_small = total[p] <= small
            is_top = up == NONE or total[up] > small
            if not is_small or (is_top and (gathered > small or p + 1 == self.count or total[p + 1] > small)):
                first[p], begun, gathered = begun, p + 1, 0.0
            if up != NONE and is_top:
                height[up] = max(height[up], height[p] + 1)
