"""A fill-reducing ordering: eliminate next the node that seems to add the fewest entries.

The graph is kept in *quotient* form. An eliminated node becomes an *element*, the list of the nodes that it has joined
into a clique, and absorbs the elements that it touched. Nodes with the same neighbours merge into one with a *weight*.
Degrees are upper bounds that cost one pass to update. The fill of a node of degree d is taken as that of a clique of d
less the clique that it has last joined.

P. R. Amestoy, T. A. Davis and I. S. Duff, "An approximate minimum degree ordering algorithm", SIAM Journal on Matrix
Analysis and Applications 17 (1996), 886-905. E. Rothberg and S. C. Eisenstat, "Node selection strategies for bottom-up
sparse matrix ordering", the same journal, 19 (1998), 682-695.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

if not cython.compiled:
    from math import sqrt

    from formalsimplex.base.arrays import Ints
    from formalsimplex.base.workspace import spare_ints, zero_ints
    from formalsimplex.linalg.cholesky.graph import Graph

NONE = -1
ABSORBED = -1  # In place of an element's stamp.


class MinimumFill:
    """Computes the ordering. A node's list has its `elements` and then its neighbours; an element's is in `cliques`.

    Nodes are eliminated by rising `stage`. The result is `order`, in which block k ends at `block_end[k]`: the columns
    of a block have one pattern.
    """

    def __init__(self, graph: Graph, stage: Ints) -> None:
        size = self.size = graph.size
        self.stage, self.lists = stage, np.array(graph.neighbour)
        self.start, self.length = np.array(graph.start), np.diff(graph.start)
        self.elements, self.degree = zero_ints(size), np.diff(graph.start)
        self.weight, self.score = np.ones(size, np.int32), np.diff(graph.start)
        self.cliques, self.used = spare_ints(graph.edges + 2 * size + 1), 0
        self.outside, self.stamp, self.in_clique = zero_ints(size), zero_ints(size), zero_ints(size)
        self.seen, self.sightings = np.zeros(size, np.int64), 0
        self.first_of, self.after, self.before = np.full(size + 1, NONE, np.int32), zero_ints(size), zero_ints(size)
        self.same_hash, self.next_alike, self.hash = np.full(size, NONE, np.int32), zero_ints(size), zero_ints(size)
        self.next_member, self.last_member = np.full(size, NONE, np.int32), np.arange(size, dtype=np.int32)
        self.order, self.block_end, self.pivots = spare_ints(size), spare_ints(size), spare_ints(size)
        self.done = self.blocks = self.least = self.queued = self.clique_weight = self.work = 0
        self.present_stage = NONE

    def advance(self, work: int) -> bool:
        """Go on for about this many visits to an entry. True at the end."""
        work += self.work
        with cython.nogil:
            while self.done < self.size and self.work < work:
                while self.queued == 0:
                    self.begin_stage()
                while self.first_of[self.least] == NONE:
                    self.least += 1
                self.eliminate(self.first_of[self.least])
        return self.done == self.size

    def begin_stage(self) -> None:
        self.present_stage += 1
        self.work += self.size
        for i in range(self.size):
            if self.weight[i] > 0:
                self.enqueue(i)

    def enqueue(self, i: int) -> None:
        if self.stage[i] == self.present_stage:
            self.after[i], self.before[i] = self.first_of[self.score[i]], NONE
            if self.after[i] != NONE:
                self.before[self.after[i]] = i
            self.first_of[self.score[i]], self.least = i, min(self.least, self.score[i])
            self.queued += 1

    def dequeue(self, i: int) -> None:
        if self.stage[i] == self.present_stage:
            if self.after[i] != NONE:
                self.before[self.after[i]] = self.before[i]
            if self.before[i] != NONE:
                self.after[self.before[i]] = self.after[i]
            else:
                self.first_of[self.score[i]] = self.after[i]
            self.queued -= 1

    def eliminate(self, p: int) -> None:
        self.dequeue(p)
        self.pivots[self.blocks] = p
        self.emit(p)
        self.form_clique(p)
        self.count_outside(p)
        for k in range(self.start[p], self.start[p] + self.length[p]):
            self.update(self.cliques[k], p)
        for k in range(self.start[p], self.start[p] + self.length[p]):
            if self.weight[self.cliques[k]] > 0:
                self.merge_alike(self.hash[self.cliques[k]])
        self.close_clique(p)
        self.block_end[self.blocks] = self.done
        self.blocks += 1

    def emit(self, i: int) -> None:
        """Put the node, and those that have merged with it, next in the order."""
        self.weight[i] = 0
        while i != NONE:
            self.order[self.done] = i
            self.done += 1
            i = self.next_member[i]

    def form_clique(self, p: int) -> None:
        if self.used + self.size > len(self.cliques):
            self.compact()
        first, self.clique_weight = self.used, 0
        for k in range(self.start[p], self.start[p] + self.elements[p]):
            e = self.lists[k]
            if self.stamp[e] != ABSORBED:
                for at in range(self.start[e], self.start[e] + self.length[e]):
                    self.join(self.cliques[at])
                self.stamp[e] = ABSORBED
                self.work += self.length[e]
        for k in range(self.start[p] + self.elements[p], self.start[p] + self.length[p]):
            self.join(self.lists[k])
        self.start[p], self.length[p] = first, self.used - first

    def join(self, i: int) -> None:
        if self.weight[i] > 0 and self.in_clique[i] != self.blocks + 1:
            self.in_clique[i], self.cliques[self.used] = self.blocks + 1, i
            self.used += 1
            self.clique_weight += self.weight[i]
            self.dequeue(i)

    def compact(self) -> None:
        """Drop the absorbed elements from `cliques`. The live ones are never longer in all than the graph was."""
        self.used = 0
        for block in range(self.blocks):
            e = self.pivots[block]
            if self.stamp[e] != ABSORBED:
                first, self.start[e] = self.start[e], self.used
                for k in range(first, first + self.length[e]):
                    self.cliques[self.used] = self.cliques[k]
                    self.used += 1

    def count_outside(self, p: int) -> None:
        """Compute, for each element that meets the new clique, the weight of its nodes outside the clique."""
        now = self.blocks + 1
        for at in range(self.start[p], self.start[p] + self.length[p]):
            i = self.cliques[at]
            for k in range(self.start[i], self.start[i] + self.elements[i]):
                e = self.lists[k]
                if self.stamp[e] != ABSORBED:
                    self.outside[e] = (self.outside[e] if self.stamp[e] == now else self.degree[e]) - self.weight[i]
                    self.stamp[e] = now

    def update(self, i: int, p: int) -> None:
        """Replace in node i's list what element p covers by p. A node with nothing else is eliminated with p."""
        first, kept, outside, code, now = self.start[i], self.start[i], 0, 0, self.blocks + 1
        self.work += 8 + self.length[i] + self.elements[i]
        for k in range(first, first + self.elements[i]):
            e = self.lists[k]
            if self.stamp[e] != ABSORBED and self.outside[e] > 0:
                self.lists[kept] = e
                kept, outside, code = kept + 1, outside + self.outside[e], code + e
            else:
                self.stamp[e] = ABSORBED
        middle = kept
        for k in range(first + self.elements[i], first + self.length[i]):
            j = self.lists[k]
            if self.weight[j] > 0 and self.in_clique[j] != now:
                self.lists[kept] = j
                kept, outside, code = kept + 1, outside + self.weight[j], code + j
        if kept == first and self.stage[i] == self.present_stage:
            self.clique_weight -= self.weight[i]
            self.emit(i)
            return
        self.lists[kept] = self.lists[middle]  # The pivot, or an element that it absorbed, has left room.
        self.lists[middle] = p
        self.elements[i], self.length[i] = middle - first + 1, kept - first + 1
        self.degree[i], self.hash[i] = min(self.degree[i], outside), code % self.size
        self.next_alike[i], self.same_hash[self.hash[i]] = self.same_hash[self.hash[i]], i

    def merge_alike(self, code: int) -> None:
        i, self.same_hash[code] = self.same_hash[code], NONE
        while i != NONE and self.next_alike[i] != NONE:
            self.sightings += 1
            for k in range(self.start[i], self.start[i] + self.length[i]):
                self.seen[self.lists[k]] = self.sightings
            before, j = i, self.next_alike[i]
            while j != NONE:
                if self.is_alike(i, j):
                    self.weight[i], self.weight[j] = self.weight[i] + self.weight[j], 0
                    self.next_member[self.last_member[i]], self.last_member[i] = j, self.last_member[j]
                    self.next_alike[before] = self.next_alike[j]
                else:
                    before = j
                j = self.next_alike[j]
            i = self.next_alike[i]

    def is_alike(self, i: int, j: int) -> bool:
        self.work += 1
        if self.length[i] != self.length[j] or self.stage[i] != self.stage[j]:
            return False
        for k in range(self.start[j], self.start[j] + self.length[j]):
            if self.seen[self.lists[k]] != self.sightings:
                return False
        return True

    def close_clique(self, p: int) -> None:
        """Score and queue the clique's nodes. The square root keeps a score within the range of the degrees."""
        kept = self.start[p]
        for k in range(self.start[p], self.start[p] + self.length[p]):
            i = self.cliques[k]
            if self.weight[i] > 0:
                joined = self.clique_weight - self.weight[i]
                degree = self.degree[i] = min(self.degree[i] + joined, self.size - self.done - self.weight[i])
                fill = (1.0 * degree * degree - 1.0 * joined * joined) / sqrt(self.weight[i])
                self.score[i] = int(sqrt(max(fill, 0.0)))
                self.enqueue(i)
                self.cliques[kept] = i
                kept += 1
        self.length[p], self.degree[p], self.used = kept - self.start[p], self.clique_weight, kept
