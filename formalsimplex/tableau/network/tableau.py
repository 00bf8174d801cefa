"""The tableau of a network. A basis is a spanning tree, so there are no factors, and every entry is 0, 1 or -1.

    column s     the path in the tree between the two ends of arc s
    row r        the arcs across the *cut* that is left when tree arc r is taken out
    T x          flows, summed from the leaves up
    T' y         node potentials, summed from the root down

A row of the basis inverse marks the nodes below its arc. So the weights of dual steepest edge are sizes of subtrees.

G. H. Bradley, G. G. Brown and G. W. Graves, "Design and implementation of large scale primal transshipment
algorithms", Management Science 24 (1977), 1-34.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import zero_flags, zero_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.network.arcs import Arcs
    from formalsimplex.tableau.network.incidence import Incidence
    from formalsimplex.tableau.network.tree import SpanningTree

NONE = -1  # No node, as in tree.py.
MIN_LIFE = 500  # The tree never decays, but values and prices gather round-off, and the progress guard must run.


class NetworkTableau(WorkingTableau):
    """A tableau held as a spanning tree.

    `tall` and `is_listed` are zero between calls. `cut` and `entering` are from the last `row` and `column`.
    """

    def __init__(self, arcs: Arcs, row_variables: Ints, column_variables: Ints) -> None:
        self.arcs, self.row_variables, self.column_variables = arcs, row_variables, column_variables
        self.tree, self.incidence = SpanningTree(self.arcs.nodes), Incidence(arcs)
        self.at_node, self.tall = zero_reals(self.arcs.nodes + 1), zero_reals(self.arcs.nodes)
        self.is_listed = zero_flags(self.arcs.nodes + 1)
        self.cut = self.entering = self.age = self.work = 0

    def column(self, s: int, sign: float, out: Vector) -> None:
        self.entering, count = self.column_variables[s], 0
        tail, head = self.arcs.tail[self.entering], self.arcs.head[self.entering]
        while tail != head:
            if self.tree.size[tail] < self.tree.size[head]:
                out.index[count], out.value[count] = self.tree.position[tail], sign * self.tree.way[tail]
                tail = self.tree.parent[tail]
            else:
                out.index[count], out.value[count] = self.tree.position[head], -sign * self.tree.way[head]
                head = self.tree.parent[head]
            count += 1
        out.count = count

    def row(self, r: int, sign: float, out: Vector) -> None:
        """`out = sign T' e_r`, collected from whichever side of the cut has fewer nodes."""
        self.cut = self.tree.node_at[r]
        if 2 * self.tree.size[self.cut] <= self.tree.root:
            count, factor = self.tree.list_below(self.cut, NONE), sign * self.tree.way[self.cut]
        else:
            count, factor = self.tree.list_below(self.tree.root, self.cut), -sign * self.tree.way[self.cut]
        for k in range(count):
            self.is_listed[self.tree.listed[k]] = 1
        self.incidence.crossing(self.tree.listed, count, self.is_listed, factor, out)
        self.work += count * (10 + 4 * len(self.column_variables) // (self.tree.root + 1))
        for k in range(count):
            self.is_listed[self.tree.listed[k]] = 0

    def has_inverse_rows(self) -> bool:
        return True

    def inverse_row_products(self, wanted: Vector, out: Reals) -> float:
        """As in `WorkingTableau`, by counting the nodes that two subtrees share. `wanted` must be the last column.

        Two subtrees share the nodes of the smaller, if one lies in the other. That is so for the arcs on the same
        branch of the path as the cut. Those have the cut's sign, times their way.
        """
        size, way, own = self.tree.size[self.cut], self.tree.way[self.cut], wanted.at(self.tree.position[self.cut])
        for k in range(wanted.count):
            node = self.tree.node_at[wanted.index[k]]
            shared = min(size, self.tree.size[node]) if wanted.value[k] * self.tree.way[node] == own * way else 0
            out[k] = shared * way * self.tree.way[node]
        return float(size)

    def times(self, x: Vector, sign: float, out: Vector) -> None:
        if self.sum_flows(x, sign):
            self.gather_along_paths(x, out)
        else:
            out.gather(self.tall)

    def gather_along_paths(self, x: Vector, out: Vector) -> None:
        out.count = 0
        for k in range(x.count):
            variable = self.column_variables[x.index[k]]
            tail, head = self.arcs.tail[variable], self.arcs.head[variable]
            while tail != head:
                if self.tree.size[tail] >= self.tree.size[head]:
                    tail, head = head, tail
                r, tail = self.tree.position[tail], self.tree.parent[tail]
                if abs(self.tall[r]) > NEGLIGIBLE:
                    out.append(r, self.tall[r])
                self.tall[r] = 0.0

    def times_at(self, x: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.sum_flows(x, sign)
        for k in range(wanted.count):
            out[k] = self.tall[wanted.index[k]]
        self.tall[:] = 0.0

    def sum_flows(self, x: Vector, sign: float) -> bool:
        """Put `sign T x` in `tall`. Return whether the paths were short enough to be walked again.

        Each arc's path is walked, until that has taken as long as one pass over the tree would.
        """
        steps, done = 0, 0
        while done < x.count and steps <= self.tree.root and x.count <= self.tree.root // 8:
            variable, flow = self.column_variables[x.index[done]], sign * x.value[done]
            tail, head = self.arcs.tail[variable], self.arcs.head[variable]
            while tail != head:
                if self.tree.size[tail] >= self.tree.size[head]:
                    tail, head, flow = head, tail, -flow
                self.tall[self.tree.position[tail]] += flow * self.tree.way[tail]
                tail, steps = self.tree.parent[tail], steps + 1
            done += 1
        if done == x.count:
            return 8 * steps < self.tree.root
        self.at_node[:] = 0.0
        self.work += 8 * self.tree.root
        for k in range(done, x.count):
            self.at_node[self.arcs.tail[self.column_variables[x.index[k]]]] += sign * x.value[k]
            self.at_node[self.arcs.head[self.column_variables[x.index[k]]]] -= sign * x.value[k]
        for k in range(self.tree.list_below(self.tree.root, NONE) - 1, 0, -1):
            node = self.tree.listed[k]
            self.tall[self.tree.position[node]] += self.at_node[node] * self.tree.way[node]
            self.at_node[self.tree.parent[node]] += self.at_node[node]
        return False

    def transposed_times(self, y: Vector, sign: float, out: Vector) -> None:
        self.sum_potentials(y, sign)
        count, negligible = 0, NEGLIGIBLE
        for s in range(len(self.column_variables)):
            out.index[count], out.value[count] = s, self.potential_drop(s)
            count += 1 if abs(out.value[count]) > negligible else 0
        out.count = count

    def transposed_times_at(self, y: Vector, sign: float, wanted: Vector, out: Reals) -> None:
        self.sum_potentials(y, sign)
        for k in range(wanted.count):
            out[k] = self.potential_drop(wanted.index[k])

    def sum_potentials(self, y: Vector, sign: float) -> None:
        y.scatter(self.tall, sign)
        self.work += 8 * self.tree.root + len(self.column_variables)
        self.at_node[self.tree.root] = 0.0
        for k in range(1, self.tree.list_below(self.tree.root, NONE)):
            node = self.tree.listed[k]
            self.at_node[node] = (
                self.at_node[self.tree.parent[node]] + self.tree.way[node] * self.tall[self.tree.position[node]]
            )
        y.erase_from(self.tall)

    def potential_drop(self, s: int) -> float:
        variable = self.column_variables[s]
        return float(self.at_node[self.arcs.tail[variable]] - self.at_node[self.arcs.head[variable]])

    def pivot(self, r: int, s: int, element: float) -> None:
        cut, entering = self.tree.node_at[r], self.column_variables[s]
        tail, head = self.arcs.tail[entering], self.arcs.head[entering]
        if self.tree.is_below(tail, cut):
            self.tree.exchange(cut, tail, head, 1.0)
        else:
            self.tree.exchange(cut, head, tail, -1.0)
        self.incidence.place(entering, -1 - r)
        self.incidence.place(self.row_variables[r], s)
        self.exchange(r, s)
        self.age += 1

    def is_refactorisation_due(self) -> bool:
        return self.age >= MIN_LIFE + self.tree.root // 4

    def refactorise(self) -> int:
        """Grow the tree from the root, along the basic arcs."""
        self.age = 0
        self.work += 20 * (self.tree.root + len(self.column_variables))
        self.incidence.place_all(self.row_variables, self.column_variables)
        self.tree.clear()
        self.grow_from(self.tree.root)
        dependent = self.repair()
        self.tree.count_sizes()
        return dependent

    def grow_from(self, top: int) -> None:
        self.tree.listed[0], done, count = top, 0, 1
        while done < count:
            node = self.tree.listed[done]
            done += 1
            for k in range(self.incidence.start[node], self.incidence.start[node + 1]):
                other, place = self.incidence.other[k], self.incidence.place_of[k]
                if place < 0 and other != self.tree.root and self.tree.parent[other] == NONE:
                    self.tree.hang(other, node, -1 - place, -self.incidence.way[k])
                    self.tree.listed[count] = other
                    count += 1

    def repair(self) -> int:
        """Join each part that misses the root by a logical, in place of an arc that closed a cycle. Return how many."""
        dependent = 0
        for node in range(self.tree.root):
            if self.tree.parent[node] == NONE:
                way = 1.0 if self.arcs.tail[self.arcs.columns + node] == node else -1.0
                self.tree.hang(node, self.tree.root, self.tree.root, way)  # For now it stands in the spare position.
                self.grow_from(node)
                dependent += 1
        for node in range(self.tree.root if dependent else 0):
            self.is_listed[self.tree.position[node]] = 1
        r = 0
        for node in range(self.tree.root if dependent else 0):
            if self.tree.position[node] == self.tree.root:
                while self.is_listed[r]:
                    r += 1
                s = self.incidence.place_of[self.incidence.at_tail[self.arcs.columns + node]]
                self.tree.position[node], self.tree.node_at[r], self.is_listed[r] = r, node, 1
                self.incidence.place(self.column_variables[s], -1 - r)
                self.incidence.place(self.row_variables[r], s)
                self.exchange(r, s)
        self.is_listed[:] = 0
        return dependent
