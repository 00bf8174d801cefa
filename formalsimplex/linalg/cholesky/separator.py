"""A small set of nodes that parts a graph in two, by the multilevel method.

Neighbours are merged in pairs until the graph is small. There a separator is grown from several seeds. On the way back
it is improved on each finer graph: a node leaves the separator for one side, and pulls in its neighbours on the other.

G. Karypis and V. Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs", SIAM Journal on
Scientific Computing 20 (1998), 359-392.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.base.workspace import spare_ints, zero_ints
    from formalsimplex.linalg.cholesky.gain_heap import GainHeap
    from formalsimplex.linalg.cholesky.graph import Graph

SEPARATOR = 2  # The sides are 0 and 1.
NONE = -1
COARSEST, MIN_SHRINKAGE = 100, 0.9
SEEDS = 6
MAX_SIDE = 0.62  # As a share of the whole weight.
MAX_PASSES, PATIENCE = 8, 60  # A pass ends after this many moves, and a few for each node, that find nothing better.
STRIDE = 1_000_003  # A prime. Nodes are visited in steps of it, which is as good as at random.


def separator_of(graph: Graph) -> Flags:
    """Return each node's side, 0 or 1, or SEPARATOR."""
    graphs = [WeightedGraph(graph, np.ones(graph.size, np.int32), np.ones(graph.edges, np.int32))]
    while graphs[len(graphs) - 1].size > COARSEST:
        fine = graphs[len(graphs) - 1]
        coarse = fine.coarsened()
        if coarse.size > MIN_SHRINKAGE * fine.size:
            break
        graphs.append(coarse)
    coarse = graphs.pop()
    side = min([coarse.grown_from(seed * coarse.size // SEEDS) for seed in range(SEEDS)], key=coarse.cost_of)
    while graphs:
        fine = graphs.pop()
        side = Bisection(fine, np.asarray(side).take(np.asarray(fine.coarse))).improved()
    return np.asarray(side)


class WeightedGraph:
    """A graph whose nodes and edges have weights. `coarse` gives each node's number in the next coarser one."""

    def __init__(self, graph: Graph, weight: Ints, edge_weight: Ints) -> None:
        self.graph, self.weight, self.edge_weight, self.size = graph, weight, edge_weight, graph.size
        self.total, self.coarse = int(np.sum(weight)), spare_ints(graph.size)

    def coarsened(self) -> WeightedGraph:
        mate, size = self.matching(), 0
        for i in range(self.size):
            if mate[i] >= i:
                self.coarse[i] = self.coarse[mate[i]] = size
                size += 1
        start, neighbour = zero_ints(size + 1), spare_ints(self.graph.edges + 1)
        weight, edge_weight, place, count = zero_ints(size), spare_ints(self.graph.edges + 1), zero_ints(size), 0
        for i in range(self.size):
            if mate[i] >= i:
                own = self.coarse[i]
                weight[own] = self.weight[i] + (self.weight[mate[i]] if mate[i] != i else 0)
                count = self.add_edges(i, start[own], count, place, neighbour, edge_weight)
                if mate[i] != i:
                    count = self.add_edges(mate[i], start[own], count, place, neighbour, edge_weight)
                start[own + 1] = count
        return WeightedGraph(Graph(start, neighbour), weight, edge_weight)

    def matching(self) -> Ints:
        """Return each node's mate: the free neighbour with the heaviest edge for its weight, or the node itself."""
        mate, heaviest, i = np.full(self.size, NONE, np.int32), 3 * self.total // (2 * COARSEST) + 2, 0
        stride = STRIDE % self.size if self.size % STRIDE else 1
        for _ in range(self.size):
            i = (i + stride) % self.size
            if mate[i] == NONE:
                best, best_merit = i, 0.0
                for k in range(self.graph.start[i], self.graph.start[i + 1]):
                    j = self.graph.neighbour[k]
                    is_better = mate[j] == NONE and self.edge_weight[k] > best_merit * self.weight[j]
                    if is_better and self.weight[i] + self.weight[j] <= heaviest:
                        best, best_merit = j, 1.0 * self.edge_weight[k] / self.weight[j]
                mate[i], mate[best] = best, i
        return mate

    def add_edges(self, i: int, first: int, count: int, place: Ints, neighbour: Ints, edge_weight: Ints) -> int:
        """Add node i's edges to the coarse list from `first` to `count`. `place` is one past where an edge stands."""
        for k in range(self.graph.start[i], self.graph.start[i + 1]):
            j = self.coarse[self.graph.neighbour[k]]
            if place[j] > first:
                edge_weight[place[j] - 1] += self.edge_weight[k]
            elif j != self.coarse[i]:
                neighbour[count], edge_weight[count] = j, self.edge_weight[k]
                count += 1
                place[j] = count
        return count

    def grown_from(self, seed: int) -> Flags:
        """Return the sides after side 0 has grown breadth first to half the weight. Its frontier is the separator."""
        side, queue = np.ones(self.size, np.int8), spare_ints(self.size)
        head = tail = weight = 0
        while 2 * weight < self.total:
            while head == tail:  # The graph may have several components.
                seed = (seed + 1) % self.size
                if side[seed] == 1:
                    side[seed], queue[tail], tail = SEPARATOR, seed, tail + 1
            i, head = queue[head], head + 1
            side[i], weight = 0, weight + self.weight[i]
            for k in range(self.graph.start[i], self.graph.start[i + 1]):
                if side[self.graph.neighbour[k]] == 1:
                    side[self.graph.neighbour[k]], queue[tail], tail = SEPARATOR, self.graph.neighbour[k], tail + 1
        return Bisection(self, side).improved()

    def cost_of(self, side: Flags) -> float:
        return Bisection(self, side).cost()


class Bisection:
    """Improves a separator. `weights` has those of both sides and the separator, and `log` a pass's moves, to undo."""

    def __init__(self, weighted: WeightedGraph, side: Flags) -> None:
        self.graph, self.weight, self.side, self.total = weighted.graph, weighted.weight, side, weighted.total
        self.weights, self.heap = zero_ints(3), GainHeap(weighted.size)
        self.log, self.logged = spare_ints(2 * weighted.size + 1), 0
        for i in range(self.graph.size):
            self.weights[self.side[i]] += self.weight[i]

    def cost(self) -> float:
        """The separator's weight, and more if a side is too large."""
        excess = max(max(self.weights[0], self.weights[1]) - MAX_SIDE * self.total, 0.0)
        return float(self.weights[SEPARATOR] + excess + 0.25 * abs(self.weights[0] - self.weights[1]) / self.total)

    def improved(self) -> Flags:
        """Improve the sides by passes that move nodes toward each side in turn, the lighter first."""
        to, failures = 0 if self.weights[0] < self.weights[1] else 1, 0
        for _ in range(2 * MAX_PASSES):
            with cython.nogil:
                failures = 0 if self.improve_toward(to) else failures + 1
            if failures == 2:
                break
            to = 1 - to
        return self.side

    def improve_toward(self, to: int) -> bool:
        for i in range(self.graph.size):
            if self.side[i] == SEPARATOR:
                self.heap.add(i, self.gain_of(i, to))
        best, best_logged, idle, self.logged = self.cost(), 0, 0, 0
        patience = min(PATIENCE + 2 * self.heap.count, 8 * PATIENCE)
        while self.heap.count > 0 and idle < patience:
            i = self.heap.take_best()
            if self.weights[to] + self.weight[i] > MAX_SIDE * self.total:
                break
            self.move(i, to)
            idle += 1
            if self.cost() < best:
                best, best_logged, idle = self.cost(), self.logged, 0
        self.heap.clear()
        while self.logged > best_logged:
            self.logged -= 1
            i = self.log[self.logged]
            self.put(i, SEPARATOR if self.side[i] == to else 1 - to)
        return best_logged > 0

    def gain_of(self, i: int, to: int) -> int:
        gain: int = self.weight[i]
        for k in range(self.graph.start[i], self.graph.start[i + 1]):
            gain -= self.weight[self.graph.neighbour[k]] if self.side[self.graph.neighbour[k]] == 1 - to else 0
        return gain

    def move(self, i: int, to: int) -> None:
        self.put(i, to)
        self.log[self.logged], self.logged = i, self.logged + 1
        for k in range(self.graph.start[i], self.graph.start[i + 1]):
            if self.side[self.graph.neighbour[k]] == 1 - to:
                self.pull_in(self.graph.neighbour[k], to)

    def pull_in(self, j: int, to: int) -> None:
        """Move node j into the separator, and raise the gains of its neighbours there."""
        self.put(j, SEPARATOR)
        self.log[self.logged], self.logged = j, self.logged + 1
        gain = self.weight[j]
        for k in range(self.graph.start[j], self.graph.start[j + 1]):
            other = self.graph.neighbour[k]
            if self.side[other] == SEPARATOR:
                self.heap.raise_by(other, self.weight[j])
            elif self.side[other] != to:
                gain -= self.weight[other]
        self.heap.add(j, gain)

    def put(self, i: int, side: int) -> None:
        self.weights[self.side[i]] -= self.weight[i]
        self.weights[side] += self.weight[i]
        self.side[i] = side
